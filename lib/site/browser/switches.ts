/** The switches for dark and light and for the code. Both are remembered, where the browser allows it. */

export function remembered(key: string, value?: string): string | null {
  try {
    if (value !== undefined) localStorage.setItem(key, value);
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

export function offerSwitches(): void {
  const { dataset } = document.documentElement;
  const theme = document.querySelector("[data-action=theme]") as HTMLElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = (): boolean => (dataset.theme ? dataset.theme === "dark" : system.matches);
  const nameTheme = (): void => theme.replaceChildren(isDark() ? "Light" : "Dark");
  theme.addEventListener("click", () => {
    dataset.theme = isDark() ? "light" : "dark";
    remembered("ruinlab-theme", dataset.theme);
    nameTheme();
  });
  system.addEventListener("change", nameTheme);
  nameTheme();

  const code = document.querySelector("[data-action=code]");
  const inputs = [...document.querySelectorAll<HTMLDetailsElement>("details.input")];
  const isShown = (): boolean => inputs.some(({ open }) => open);
  const nameCode = (): void => code?.replaceChildren(isShown() ? "Hide code" : "Show code");
  const fold = (open: boolean): void => {
    for (const input of inputs) input.open = open;
    nameCode();
  };
  code?.addEventListener("click", () => {
    fold(!isShown());
    remembered("ruinlab-code", isShown() ? "shown" : "hidden");
  });
  for (const input of inputs) input.addEventListener("toggle", nameCode);
  if (remembered("ruinlab-code") === "hidden") fold(false);
  nameCode();
}
