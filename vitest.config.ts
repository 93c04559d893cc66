import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{lib,kernel-setup,tests}/**/*.test.ts"],
    // By default one core is left idle, which on a small machine doubles the wait.
    maxWorkers: "100%",
    setupFiles: ["tests/support/seed.ts"],
    // Generous, since kernels and browsers share the machine. No test asserts a speed.
    testTimeout: 180_000,
    hookTimeout: 900_000,
  },
});
