"""Makes nbconvert run a notebook without losing output.

Deno's kernel can report that it is idle before a cell's last output has left it, and nbconvert's
own executor then drops that output. Here each cell is followed by a marker that travels the same
way as outputs do, and everything that arrives before the marker belongs to the cell.
"""
from queue import Empty
from uuid import uuid4

from jupyter_client.manager import start_new_kernel
from nbconvert.preprocessors import Preprocessor
from nbformat.v4 import output_from_msg

OUTPUTS = ("stream", "display_data", "execute_result", "error")


def receive(get, manager):
    while True:
        try:
            return get(timeout=1)
        except Empty:
            if not manager.is_alive():
                raise RuntimeError("the kernel died") from None


def run(code, client, manager):
    request = client.execute(code, allow_stdin=False, stop_on_error=False)
    while receive(client.get_shell_msg, manager)["parent_header"].get("msg_id") != request:
        pass


def outputs_of(code, client, manager):
    marker = uuid4().hex
    run(code, client, manager)
    run(f'console.log("{marker}")', client, manager)
    while True:
        message = receive(client.get_iopub_msg, manager)
        if marker in message["content"].get("text", ""):
            return
        if message["msg_type"] in OUTPUTS:
            yield output_from_msg(message)


class ExecuteOnDeno(Preprocessor):
    def preprocess(self, notebook, resources):
        manager, client = start_new_kernel(kernel_name="deno", startup_timeout=120)
        try:
            cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
            for count, cell in enumerate(cells, 1):
                cell.outputs = list(outputs_of(cell.source, client, manager))
                for item in [cell, *cell.outputs]:
                    if "execution_count" in item:
                        item.execution_count = count
                if any(output.output_type == "error" for output in cell.outputs):
                    break
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
        # nbconvert goes on without a configuration that fails to load, so the caller looks for this.
        notebook.metadata["executed"] = True
        return notebook, resources


get_config().Exporter.preprocessors = [ExecuteOnDeno]
