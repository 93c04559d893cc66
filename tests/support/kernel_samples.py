"""Jupyter's own tests of a kernel, with a sample for each optional one."""

import unittest

import jupyter_kernel_test

# The default of 15 seconds is too short for the first cell on a loaded machine.
jupyter_kernel_test.TIMEOUT = PATIENCE = 120


class Kernel(jupyter_kernel_test.KernelTests):
    kernel_name = "ruinlab"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = [{"text": "Math.cos", "matches": {"cos", "cosh"}}]
    complete_code_samples = ["1", "const one = 1;", "function twice(x: number) {\n  return 2 * x;\n}\n\n"]
    incomplete_code_samples = ["const open = `text", "function twice(x: number) {", "[1, 2,"]
    invalid_code_samples = ["foo(]"]
    code_page_something = "parseFloat?"
    code_generate_error = 'throw new RangeError("too far")'
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "[1, 2].length", "result": "2"}]
    code_display_data = [
        {"code": 'import { show } from "ruinlab"; show("**bold**")', "mime": "text/markdown"},
        {"code": 'import { display } from "tslab"; display.html("<b>bold</b>")', "mime": "text/html"},
    ]
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "parseFloat"
    code_clear_output = 'import { clearOutput } from "ruinlab"; clearOutput()'

    def execute_helper(self, code, timeout=PATIENCE, **options):
        return super().execute_helper(code, timeout, **options)


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "ruinlab"
    support_iopub_welcome = True


unittest.main(verbosity=2)
