"""Where the kernel listens, whom it obeys, and what it leaves when it ends."""

import os
import queue
import signal
import subprocess
import sys
import tempfile
import time
import unittest

import psutil
from jupyter_client import BlockingKernelClient, KernelManager

PATIENCE = 60  # seconds
ENDLESS = 'x = 2; fmt.Println("running"); time.Sleep(time.Hour)'


def await_output(client, kind):
    while (message := client.get_iopub_msg(timeout=PATIENCE))["msg_type"] != kind:
        pass
    return message["content"]


def result(client, code):
    client.execute(code)
    return await_output(client, "execute_result")["data"]["text/plain"]


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Lifetime(unittest.TestCase):
    def setUp(self):
        self.temporary = self.enterContext(tempfile.TemporaryDirectory())
        self.environment = {**os.environ, "TMPDIR": self.temporary}

    def start(self, **options):
        self.manager = KernelManager(kernel_name="sigbook", **options)
        self.manager.start_kernel(env=self.environment)
        self.addCleanup(self.manager.shutdown_kernel, now=True)
        self.client = self.manager.client()
        self.client.start_channels()
        self.addCleanup(self.client.stop_channels)
        self.client.wait_for_ready(timeout=PATIENCE)
        self.assertEqual(result(self.client, "x := 1; x"), "1")

    def family(self):
        kernel = psutil.Process(self.manager.provisioner.pid)
        return [kernel, *kernel.children(recursive=True)]

    def start_endless_cell(self):
        self.start()
        self.client.execute(ENDLESS)
        await_output(self.client, "stream")
        return self.family()

    def assert_nothing_left(self, family):
        deadline = time.monotonic() + PATIENCE
        while any(map(is_running, family)) and time.monotonic() < deadline:
            time.sleep(0.05)
        self.assertEqual([p.cmdline() for p in family if is_running(p)], [])
        self.assertEqual(os.listdir(self.temporary), [])

    def listening(self):
        return {
            tuple(connection.laddr)
            for process in self.family()
            for connection in process.net_connections("inet")
            if connection.status == psutil.CONN_LISTEN
        }

    def test_it_listens_only_where_the_connection_file_says(self):
        self.start()
        self.assertEqual(
            self.listening(), {("127.0.0.1", port) for port in self.manager.ports}
        )

    def test_it_opens_no_port_for_unix_sockets(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        self.start(transport="ipc", ip=os.path.join(folder, "kernel"))
        self.assertEqual(self.listening(), set())

    def test_a_wrong_signature_is_ignored_and_a_client_may_leave(self):
        self.start()
        for key in (b"wrong", b""):
            stranger = BlockingKernelClient()
            stranger.load_connection_info(self.manager.get_connection_info())
            stranger.session.key = key
            stranger.start_channels()
            stranger.execute("x = 2")
            stranger.shutdown()
            self.assertRaises(queue.Empty, stranger.get_shell_msg, timeout=1.5)
            stranger.stop_channels()
        self.assertEqual(result(self.client, "x"), "1")
        self.assertTrue(self.client.hb_channel.is_beating())

    def test_input_reaches_the_cell(self):
        self.start()
        self.client.execute(
            'gonbui.RequestInput("name", false); var name string; fmt.Scan(&name); name',
            allow_stdin=True,
        )
        request = self.client.get_stdin_msg(timeout=PATIENCE)
        self.assertEqual(request["content"]["prompt"], "name")
        self.client.input("Ada")
        answer = await_output(self.client, "execute_result")
        self.assertEqual(answer["data"]["text/plain"], "Ada")

    def test_a_shutdown_leaves_nothing(self):
        family = self.start_endless_cell()
        self.client.shutdown()
        self.assert_nothing_left(family)

    def test_a_killed_kernel_leaves_nothing_and_no_stale_value(self):
        family = self.start_endless_cell()
        self.manager.signal_kernel(signal.SIGKILL)
        self.assert_nothing_left(family)
        self.manager.restart_kernel(now=True)
        self.client.wait_for_ready(timeout=PATIENCE)
        self.client.execute("x")
        self.assertEqual(await_output(self.client, "error")["evalue"], "undefined: x")

    def test_a_killed_gonb_is_reported(self):
        family = self.start_endless_cell()
        next(process for process in family if process.name() == "gonb").kill()
        self.assertIn("the kernel died", await_output(self.client, "error")["evalue"])
        self.assert_nothing_left(family)

    def test_a_killed_jupyter_leaves_nothing(self):
        script = (
            "import os, sys\n"
            "from jupyter_client.manager import start_new_kernel\n"
            "env = {**os.environ, 'TMPDIR': sys.argv[1]}\n"
            "manager, client = start_new_kernel(kernel_name='sigbook', env=env)\n"
            "client.execute_interactive('1')\n"
            "input()"
        )
        runtime = self.enterContext(tempfile.TemporaryDirectory())
        with subprocess.Popen(
            [sys.executable, "-u", "-c", script, self.temporary],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "TMPDIR": runtime},
        ) as jupyter:
            jupyter.stdout.read(1)
            family = psutil.Process(jupyter.pid).children(recursive=True)
            jupyter.kill()
        self.assertGreaterEqual(len(family), 3)
        self.assert_nothing_left(family)


unittest.main(verbosity=2)
