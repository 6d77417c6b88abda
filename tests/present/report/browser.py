"""Headless Chromium, driven over its DevTools pipe: no driver, no port and no network."""

import base64
import io
import json
import os
import select
import subprocess
import time

from PIL import Image

FLAGS = (
    "--headless --use-angle=swiftshader --enable-unsafe-swiftshader "  # WebGL with no graphics card
    "--disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe --window-size=1280,900"
)
PATIENCE = 120  # seconds
# Plotly's camera glides by the mouse's speed times the time of a frame: far, on a busy machine.
EVEN_FRAMES = """{
    let now = performance.now() + 100;
    performance.now = () => now;
    const next = () => ((now += 25), requestAnimationFrame(next));
    next();
}"""


class Browser:
    def __init__(self, program, profile):
        flags = [*FLAGS.split(), f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        # Chromium reads commands from descriptor 3, and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self._unread, self._count, self._session, self.events = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Network", "Log", "Runtime"):
            self.call(f"{domain}.enable")

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], PATIENCE)[0], "Chromium does not answer"
            more = self._process.stdout.read(1 << 20)
            assert more, "Chromium has ended"
            self._unread += more
        text, _, self._unread = self._unread.partition(b"\0")
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while (answer := self._receive()).get("id") != self._count:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, path):
        self.events.clear()
        loader = self.call("Page.navigate", url=path.as_uri())["loaderId"]
        self.call("Page.setLifecycleEventsEnabled", enabled=True)
        while not any(
            e["name"] == "load" and e["loaderId"] == loader for e in self.seen("Page.lifecycleEvent")
        ):
            self._receive()

    def value(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def each(self, selector, expression="e.textContent"):
        return self.value(f"[...document.querySelectorAll({json.dumps(selector)})].map(e => {expression})")

    def click(self, selector):
        """With the mouse, at the element's middle."""
        box = "(e.scrollIntoView({block: 'center'}), e.getBoundingClientRect().toJSON())"
        (box,) = self.each(selector, box)
        self.click_at(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def _mouse(self, kind, x, y, buttons, button="left"):
        self.call(
            "Input.dispatchMouseEvent", type=kind, button=button, buttons=buttons, clickCount=1, x=x, y=y
        )

    def click_at(self, x, y):
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        self._mouse("mousePressed", x, y, 1)
        self._mouse("mouseReleased", x, y, 0)

    def use_even_frames(self):
        """From now on the page's clock counts frames, so that a drag always ends in the same view."""
        self.value(EVEN_FRAMES)

    def wait_frames(self, count):
        for _ in range(count):
            self.value("new Promise(requestAnimationFrame)")

    def drag(self, x, y, right, down, button="left"):
        held = {"left": 1, "right": 2}[button]
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        self._mouse("mousePressed", x, y, held, button)
        for step in (1, 2):
            self.wait_frames(3)
            self._mouse("mouseMoved", x + right * step / 2, y + down * step / 2, held, button)
        self._mouse("mouseReleased", x + right, y + down, 0, button)
        self.wait_frames(5)  # until the camera rests

    def wait_for(self, expression):
        end = time.monotonic() + PATIENCE
        while not self.value(expression):
            assert time.monotonic() < end and not self.seen("Runtime.exceptionThrown"), self.events[-9:]
            time.sleep(0.1)

    def picture(self):
        return Image.open(io.BytesIO(base64.b64decode(self.call("Page.captureScreenshot")["data"])))

    def close(self):
        self._process.stdin.close()  # Chromium ends with its pipe
        try:
            self._process.wait(10)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._process.stdout.close()
