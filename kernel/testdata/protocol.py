"""Jupyter's own tests of a kernel."""

import unittest

import jupyter_kernel_test


class Kernel(jupyter_kernel_test.KernelTests):
    kernel_name = "sigbook"
    language_name = "go"
    file_extension = ".go"
    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'fmt.Fprintln(os.Stderr, "trouble")'
    code_generate_error = "missing()"
    code_inspect_sample = "nb.Signature"
    code_page_something = "nb.Signature?"
    code_clear_output = "nb.Clear()"
    completion_samples = ({"text": "nb.Forg", "matches": {"Forget"}},)
    complete_code_samples = ("x := 1", "func f() {\n}", "nb.Show?")
    incomplete_code_samples = ("for i := range 3 {", "s := `a", "1 +")
    invalid_code_samples = ("x := := 1", 'fmt.Println("a)')
    code_execute_result = (
        {"code": "1+2+3", "result": "6"},
        {"code": "x := 3; x * x", "result": "9"},
        {"code": "datasets.Sine(9)", "mime": "image/png"},
    )
    code_display_data = (
        {"code": "%%\nnb.Show(datasets.Sine(9))", "mime": "image/png"},
        {"code": "nb.Show(nb.Signature(datasets.Sine(9), 2))", "mime": "text/html"},
    )
    code_history_pattern = "1?2*"
    supported_history_operations = ("tail", "range", "search")


unittest.main(verbosity=2)
