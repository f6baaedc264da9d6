"""Type into jupyter console, on a terminal."""

import sys

import pexpect

console = pexpect.spawn(
    sys.executable,
    ["-m", "jupyter_console", "--kernel=sigbook", "--no-confirm-exit"],
    encoding="utf-8",
    timeout=60,
    dimensions=(40, 120),
)
console.logfile_read = sys.stdout
console.expect("sigbook: Go")
for count, (lines, answer) in enumerate(
    [
        (["x := 1000"], None),
        (["x + 234"], "1234"),
        (["for i := range 3 {", "x += i", "}"], None),
        (["x * 2"], "2006"),
        (["missing"], "undefined: missing"),
        (["nb.Signature?"], "returns the signature"),
    ],
    start=1,
):
    console.expect(rf"In \[(\x1b\[[\d;]*m)*{count}")
    for line in lines:
        console.send(line + "\r")
        if line != lines[-1]:
            console.expect(r"\.\.\.")
    if answer:
        console.expect(answer)
console.expect(r"In \[(\x1b\[[\d;]*m)*7")
console.sendeof()
console.expect(pexpect.EOF)
