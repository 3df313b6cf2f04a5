"""A class on one server, over loopback: its response times against a lone user's. Linux only.

python -m benchmarks.load [--users 30] [--browsers 3] [--seconds 75]
"""

import argparse
import asyncio
import random
import re
import statistics
import time
from itertools import chain
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import sync_playwright
from websockets.asyncio.client import connect

from benchmarks.student import Student
from cutsetviz.formats.sources.examples import example_keys, load_example
from tests.browser.driver import App
from tests.browser.processes import free_port, launch_chromium, server_process

_PAUSE_SECONDS = 10
_LONE_PAUSE_SECONDS = 0.5
_LINGER_SECONDS = 15


async def _attend(
    address: str, seed: int, seconds: float, pause: float
) -> tuple[list[float], list[str]]:
    rng, times = random.Random(seed), []
    await asyncio.sleep(rng.uniform(0, pause))
    deadline = time.monotonic() + seconds
    stream = f"{address.replace('http', 'ws')}/_stcore/stream"
    async with connect(stream, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        student = Student(socket)
        await student.visit("overview")
        await student.visit("")
        example = load_example(example_keys()[seed % len(example_keys())])
        await student.choose("Network", example.title)
        while time.monotonic() < deadline:
            page = rng.choice(["", "cutsets", "race"])
            if page != student.page:
                times.append(await student.visit(page))
            if page == "":
                first = example.network.variables[0]
                state = rng.choice([*first.states, None])
                times.append(await student.send("observe", name=first.name, state=state))
            elif page == "cutsets":
                times.append(await student.send("choose", kind="w", w=rng.randrange(3), own=[]))
            else:
                times.append(await student.press("Start" if student.sees("Start") else "Reset"))
            await student.watch(pause * rng.uniform(0.7, 1.3))
        return times, student.errors


def _browse(address: str, count: int, seconds: float) -> list[str]:
    """Real browsers, which take turns at the same three actions. Returns their errors."""
    errors: list[str] = []
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        apps = [App(browser.new_page()).open(address) for _ in range(count)]
        for app in apps:
            app.page.on("pageerror", lambda error: errors.append(str(error)))
        deadline, turn = time.monotonic() + seconds, 0
        while apps and time.monotonic() < deadline:
            app, action = apps[turn % count], turn // count % 3
            if action == 0:
                app.go("Network").page.locator(".node .state").first.click()
            elif action == 1:
                app.go("Cutsets").page.get_by_role("slider", name="w", exact=True).press(
                    "ArrowLeft"
                )
            else:
                app.go("Race").press("Start")
            app.page.wait_for_timeout(1000 * _PAUSE_SECONDS / count)
            errors += app.page.get_by_test_id("stException").all_inner_texts()
            turn += 1
    return errors


async def _hold_class(
    address: str, users: int, browsers: int, seconds: float
) -> tuple[list[float], list[str]]:
    browsing = asyncio.create_task(asyncio.to_thread(_browse, address, browsers, seconds))
    attending = (
        _attend(address, seed, seconds, _PAUSE_SECONDS) for seed in range(users - browsers)
    )
    times, errors = zip(*await asyncio.gather(*attending), strict=True)
    return list(chain(*times)), list(chain(*errors, await browsing))


def _usage(process: int) -> str:
    status = dict(re.findall(r"(\w+):\s+(\d+)", Path(f"/proc/{process}/status").read_text()))
    now, peak = (int(status[key]) // 1000 for key in ("VmRSS", "VmHWM"))
    return f"{status['Threads']} threads, {now} MB (peak {peak} MB)"


def _summary(times: list[float]) -> tuple[float, str]:
    slow, median = statistics.quantiles(times, n=20)[-1], statistics.median(times)
    return slow, f"{len(times)} responses, median {median:.3f} s, 95th percentile {slow:.3f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("users", 30), ("browsers", 3), ("seconds", 75)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    port = free_port()
    with server_process(port) as process:
        address = f"http://127.0.0.1:{port}"
        asyncio.run(_attend(address, 0, 15, _LONE_PAUSE_SECONDS))  # loads the kernels and libraries
        lone = [asyncio.run(_attend(address, k, 4, _LONE_PAUSE_SECONDS)) for k in range(1, 8)]
        time.sleep(_LINGER_SECONDS)
        lone_slow, text = _summary([each for times, _ in lone for each in times])
        print(f"alone:  {text}\nbefore: {_usage(process.pid)}", flush=True)
        times, errors = asyncio.run(
            _hold_class(address, options.users, options.browsers, options.seconds)
        )
        slow, text = _summary(times)
        print(f"class:  {text}, {slow / lone_slow:.1f} times a lone user's; errors: {errors}")
        print(f"end:    {_usage(process.pid)}", flush=True)
        time.sleep(_LINGER_SECONDS)
        print(f"after:  {_usage(process.pid)}")
        # The web server drops its idle file-reading threads only when it next reads a file.
        build_opener(ProxyHandler({})).open(address).close()
        time.sleep(1)
        print(f"later:  {_usage(process.pid)}, after one more request for a page")


if __name__ == "__main__":
    main()
