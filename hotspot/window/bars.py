"""Round the view: the menus, the progress and the verdict above, and the key guide below."""

import time
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QProgressBar, QPushButton, QVBoxLayout, QWidget

from hotspot.present.pictures.colours import CAUTION, FAIL, MUTED, PASS
from hotspot.results.verdict import counted
from hotspot.window import keys
from hotspot.window.look import button, chip, rich_label, span

if TYPE_CHECKING:
    from hotspot.window.window import Window

_KEY_ROW = 23


def add_menus(window: "Window", keyed: list[QWidget]) -> dict[keys.Key, QAction]:
    """Plain keys work only in the `keyed` widgets, so that they can be typed in the others."""
    window.menuBar().setNativeMenuBar(False)
    actions = {}
    for title, group in keys.KEYS.items():
        menu = window.menuBar().addMenu(title)
        for key in group:
            action = actions[key] = menu.addAction(key.meaning)
            action.setShortcuts([QKeySequence(name) for name in key.names.split()])
            action.setCheckable(key.on is not None)
            action.triggered.connect(lambda _=False, key=key: window.press(key))
            if key.plain:
                action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
                for widget in keyed:
                    widget.addAction(action)
    return actions


class VerdictBar(QFrame):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self.setObjectName("verdict")
        self._to_run = partial(window.turn_to, "run")
        self.word, self.line, self.warnings = QLabel(), rich_label(), button("", self._to_run, "caution")
        self.reservation, lines = rich_label(), QVBoxLayout()
        lines.setSpacing(2)
        lines.addWidget(self.line)
        lines.addWidget(self.reservation)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 6, 12, 6)
        row.setSpacing(12)
        row.addWidget(self.word, 0, Qt.AlignmentFlag.AlignVCenter)
        row.addLayout(lines, 1)
        row.addWidget(self.warnings)

    def show_verdict(self, word: str, line: str, reservation: str, warnings: int) -> None:
        colour = FAIL if word.startswith("FAIL") else {"PASS": PASS, "INCOMPLETE": CAUTION}.get(word, MUTED)
        chip(self.word, word, colour, 15)
        self.line.setText(span(line))
        self.reservation.setText(span(reservation, CAUTION, bold=True))
        self.reservation.setVisible(bool(reservation))
        self.warnings.setText(f"⚠ {counted(warnings, 'warning')}")
        self.warnings.setVisible(warnings > 0)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._to_run()


class WorkBar(QWidget):
    """Beside the menus: the progress of a run, and whether there are changes to save."""

    def __init__(self, window: "Window") -> None:
        super().__init__()
        self.step, self.bar = QLabel(), QProgressBar()
        self._step, self._started, self._ticks = "", 0.0, QTimer(self, interval=1000)
        self._ticks.timeout.connect(self._show_step)
        self.step.setTextFormat(Qt.TextFormat.PlainText)
        self.step.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar.setFixedSize(110, 12)
        self.bar.setTextVisible(False)
        self.cancel = button("Cancel", lambda: window.press(keys.BY_NAME["ctrl+."]))
        self.save = button("Save the job", lambda: window.press(keys.BY_NAME["ctrl+s"]))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 8, 0)
        row.addStretch(1)
        for each in (self.step, self.bar, self.cancel, self.save):
            row.addWidget(each)
            each.setMaximumHeight(20)

    def sizeHint(self) -> QSize:
        """The menu bar places it once, by this."""
        return QSize(470, 22)

    def _show_step(self) -> None:
        """One sub-model is a single step, so the seconds show that the work goes on."""
        self.step.setText(f"{self._step}, {time.monotonic() - self._started:.0f} s")

    def show_work(self, progress: tuple[str, int, int] | None, unsaved: bool) -> None:
        step, done, total = progress or ("", 0, 0)
        self._step = step
        if progress is None:
            self._ticks.stop()
        elif not self._ticks.isActive():
            self._started = time.monotonic()
            self._ticks.start()
        self._show_step()
        self.bar.setRange(0, max(total, 1))  # a bar that moves by itself would redraw the window all the time
        self.bar.setValue(done)
        for each in (self.step, self.bar, self.cancel):
            each.setVisible(progress is not None)
        self.save.setVisible(unsaved)


class KeyGuide(QFrame):
    """The usual keys, which are buttons too."""

    def __init__(self, window: "Window") -> None:
        super().__init__()
        self.setObjectName("guide")
        self.buttons: dict[keys.Key, tuple[QPushButton, QLabel]] = {}
        for key in (key for key in keys.ALL if key.brief):
            made, cap = button("", partial(window.press, key), "key"), QLabel(key.cap)
            cap.setObjectName("cap")
            cap.setAlignment(Qt.AlignmentFlag.AlignCenter)
            cap.setMinimumWidth(17)
            row = QHBoxLayout(made)
            row.setContentsMargins(0, 2, 0, 2)
            row.setSpacing(4)
            row.addWidget(cap)
            row.addWidget(QLabel(key.brief))
            made.setParent(self)
            self.buttons[key] = made, cap

    def show_keys(self, window: "Window") -> None:
        for key, (made, cap) in self.buttons.items():
            made.setVisible(window.stage.displayed.results is not None or not key.needs_results)
            on = bool(key.on and key.on(window))
            if bool(cap.property("on")) != on:
                cap.setProperty("on", on)
                cap.style().polish(cap)
        self._flow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._flow()

    def _flow(self) -> None:
        x, y = 10, 4
        for made, _ in self.buttons.values():
            row = made.layout()
            if row is not None and not made.isHidden():
                width = row.sizeHint().width()
                if x + width > self.window().width() - 8:
                    x, y = 10, y + _KEY_ROW
                made.setGeometry(x, y, width, _KEY_ROW - 1)
                x += width + 13
        self.setFixedHeight(y + _KEY_ROW + 2)
