"""Start the kernel named in the argument, and relay between it and the tests.

Each line of standard input is {"method": ..., "code": ...}, where the method is execute,
execute_past_errors, complete, inspect or interrupt.
Each line of standard output is a message from the kernel.
"""

import asyncio
import json
import queue
import subprocess
import sys

from jupyter_client import AsyncKernelManager


async def relay(receive):
    while True:
        try:
            # pyzmq can miss a message that comes while another is being sent, until it looks again.
            message = await receive(timeout=0.5)
        except queue.Empty:
            continue
        if message["parent_header"].get("msg_type") != "kernel_info_request":
            print(
                json.dumps({"type": message["msg_type"], **message["content"]}),
                flush=True,
            )


async def main():
    manager = AsyncKernelManager(kernel_name=sys.argv[1])
    await manager.start_kernel(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    client = manager.client()
    client.start_channels()
    try:
        await client.wait_for_ready(timeout=120)
        relays = [
            asyncio.create_task(relay(receive))
            for receive in (client.get_iopub_msg, client.get_shell_msg)
        ]
        print(json.dumps({"type": "ready"}), flush=True)
        while line := await asyncio.to_thread(sys.stdin.readline):
            request = json.loads(line)
            if request["method"] == "interrupt":
                await manager.interrupt_kernel()
            elif request["method"] == "execute_past_errors":
                client.execute(request["code"], stop_on_error=False)
            else:
                getattr(client, request["method"])(request["code"])
        for task in relays:
            task.cancel()
    finally:
        client.stop_channels()
        await manager.shutdown_kernel()


asyncio.run(main())
