"""Real kernels: the memory of each lesson, growth under repetition, and a class of 30 stepping at once."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path

import nbformat
import numpy as np
import psutil
from jupyter_client.manager import start_new_kernel

LESSONS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
STUDENTS, SECONDS = 30, 40
HEAVIEST = "km.BiasLab('sick_leave', view='repeat', n=20_000, analysis='weighted')"


class Kernel:
    def __init__(self, client, process):
        self.client, self.process = client, process

    def send(self, kind, content, **metadata):
        """Send what a browser would, wait until the kernel is idle again, and return what it printed."""
        request = self.client.session.msg(kind, content, metadata=metadata)
        self.client.shell_channel.send(request)
        printed = ""
        while True:
            reply = self.client.get_iopub_msg(timeout=300)
            if reply["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                assert reply["msg_type"] != "error", reply["content"]
                printed += reply["content"].get("text", "")
                if reply["content"].get("execution_state") == "idle":
                    return printed

    def run(self, code, cell="other"):
        return self.send(
            "execute_request", {"code": code, "silent": False, "store_history": True}, cellId=cell
        )

    def run_lesson(self, path):
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code":
                self.run(cell.source, cell.id)

    def open_stepper(self):
        self.run("import kmlearn as km; mine = km.StepThrough(km.dataset('lung')); mine")

    @cached_property
    def comm(self):
        return self.run("print(mine._page.model_id)", "asking").strip()

    def press(self, key):
        self.send("comm_msg", {"comm_id": self.comm, "data": {"method": "custom", "content": key}})

    @property
    def megabytes(self):
        return self.process.memory_info().rss / 1e6


@contextmanager
def kernel():
    manager, client = start_new_kernel(extra_arguments=["--log-level=ERROR"])
    try:
        yield Kernel(client, psutil.Process(manager.provisioner.pid))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def memory_of_lessons():
    with kernel() as bare:
        print(f"  {'an empty kernel':34} {bare.megabytes:5.0f} MB")
    for path in LESSONS:
        with kernel() as student:
            student.run_lesson(path)
            print(f"  {path.stem:34} {student.megabytes:5.0f} MB", flush=True)
            if path.stem.startswith("04"):
                student.run(HEAVIEST)
                peak = student.run(
                    "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
                )
                print(f"  {'  peak, 1,000 studies of 20,000':34} {int(peak) * 1024 / 1e6:5.0f} MB")


def growth():
    with kernel() as student:
        sizes = []
        for run in range(1, 201):
            student.run("import kmlearn as km; km.StepThrough()", "the same cell")
            sizes += [f"{student.megabytes:.0f} MB after {run}"] * (run in (1, 10, 50, 100, 200))
        print("  one cell run again and again:", ", ".join(sizes))
        student.open_stepper()
        sizes = []
        for step in range(1, 2001):
            student.press("first" if step % 100 == 0 else "next")
            sizes += [f"{student.megabytes:.0f} MB after {step}"] * (step in (1, 1000, 2000))
        print("  steps:", ", ".join(sizes), flush=True)


def whole_class():
    def step_once_a_second(student, offset):
        delays = []
        for second in range(SECONDS):
            due = began + offset + second
            time.sleep(max(0, due - time.perf_counter()))
            student.press("next")
            delays.append(time.perf_counter() - due)  # from when it was due, so that a backlog shows
        return delays

    with ExitStack() as stack, ThreadPoolExecutor(STUDENTS) as pool:
        students = [stack.enter_context(kernel()) for _ in range(STUDENTS)]
        began = time.perf_counter()
        list(pool.map(Kernel.open_stepper, students))
        print(
            f"  {STUDENTS} first cells at the same moment: {time.perf_counter() - began:.0f} s until the last is done"
        )
        assert all(student.comm for student in students)
        dice, before = random.Random(0), sum(sum(student.process.cpu_times()[:2]) for student in students)
        began = time.perf_counter()
        delays = 1000 * np.array(
            list(pool.map(step_once_a_second, students, [dice.random() for _ in students]))
        )
        busy = sum(sum(student.process.cpu_times()[:2]) for student in students) - before
        reached = [student.run("print(mine.step)", "asking").strip() for student in students]
        assert reached == [str(SECONDS)] * STUDENTS, reached
        shared_once = sum(student.process.memory_full_info().pss for student in students)
        print(
            f"  {STUDENTS} kernels, a step a second: median {np.median(delays):.0f} ms, "
            f"95th percentile {np.percentile(delays, 95):.0f} ms"
        )
        print(f"  kernel CPU {1000 * busy / delays.size:.1f} ms a step")
        print(
            f"  memory {sum(s.megabytes for s in students):.0f} MB resident, "
            f"{shared_once / 1e6:.0f} MB with shared pages counted once"
        )


def main():
    memory_of_lessons()
    growth()
    whole_class()
