"""The window: the table, the view and the panel, kept in step with what the user has chosen."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image
from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QImage, QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMainWindow,
    QMessageBox,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from hotspot.core.atomic import atomic_write
from hotspot.present.pictures.displayed_model import DisplayedModel, of_results, open_displayed_model
from hotspot.present.pictures.stage import Stage
from hotspot.present.pictures.state import Filter, Layer, State
from hotspot.readers.arrays import Floats
from hotspot.readers.errors import InputError
from hotspot.results import Results
from hotspot.window import bars, keys, page, pages, table
from hotspot.window.centre import Centre
from hotspot.window.editor import Editor
from hotspot.window.entry import detail_entry
from hotspot.window.look import dress
from hotspot.window.viewport import Viewport

if TYPE_CHECKING:
    from hotspot.window.form import Form

_LEAST_VIEW = 400  # points; in a narrower window the table gives way to the view


class Window(QMainWindow):
    def __init__(self, tell: Callable[[str], None], off_screen: str | None = None, ratio: float = 0) -> None:
        """Call `open` next. For a picture, give the class of VTK window, and the pixels in a point."""
        super().__init__()
        dress(self)
        self.tell, self._ratio = tell, ratio
        self.page: str | None = None  # "run", "keys" or "entry" in the panel, in place of the selection
        self.editing: bool = False  # the form is open
        self.closed: Callable[[], object] = lambda: None
        self.stage: Stage
        self.editor: Editor = Editor(self, None)
        self.table: table.Table = table.Table(self)
        self.viewport, self.panel = Viewport(self, off_screen), QScrollArea()
        self.centre: Centre = Centre(self)
        self.verdict, self.work, self.guide = bars.VerdictBar(self), bars.WorkBar(self), bars.KeyGuide(self)
        self.side = QWidget()
        self._form: Form | None = None
        self._actions = bars.add_menus(self, [self.centre, self.table.grid, self.panel])
        self.menuBar().setCornerWidget(self.work)
        self._lay_out()

    def _lay_out(self) -> None:
        self.panel.setWidgetResizable(True)
        self.panel.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.side.setFixedWidth(page.WIDTH)
        self._side_column = QVBoxLayout(self.side)
        self._side_column.addWidget(self.panel, 1)
        self._splitter = QSplitter(handleWidth=1)
        self._splitter.addWidget(self.table)
        self._splitter.addWidget(self.centre)
        self._splitter.setStretchFactor(1, 1)
        self._splitter.setCollapsible(1, False)
        self._splitter.setSizes([table.WIDTH, 160])
        whole = QWidget()
        middle, column = QHBoxLayout(), QVBoxLayout(whole)
        middle.addWidget(self._splitter, 1)
        middle.addWidget(self.side)
        column.addWidget(self.verdict)
        column.addLayout(middle, 1)
        column.addWidget(self.guide)
        for layout in (self._side_column, middle, column):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(1 if layout is middle else 0)
        self.setCentralWidget(whole)
        self.setMinimumSize(400, 250)

    @property
    def ratio(self) -> float:
        """Pixels in a point: 2 on many high-resolution screens."""
        return self._ratio or self.devicePixelRatioF()

    def open(self, displayed: DisplayedModel, layer: Layer = Layer.LIFE, spot: int | None = None) -> None:
        self.editor.close()
        self.editor = Editor(self, displayed.results)
        self._set_stage(displayed, State(filter=Filter(layer)))
        self.select(spot)
        self.centre.take_keyboard()

    def _set_stage(self, displayed: DisplayedModel, state: State) -> None:
        self.viewport.scene.clear()
        self.stage = Stage(displayed, self.viewport.scene, self.ratio)
        self.stage.show(state)
        self.table.fill()
        self.centre.fill()

    def show_results(self, results: Results, refined: Floats | None = None) -> None:
        """Other results of the same model, seen from the same place. `refined` is where to look instead."""
        old = self.stage
        displayed = replace(of_results(results), folder=old.displayed.folder)
        spot = self._same_spot(displayed)
        self._set_stage(displayed, replace(old.state, spot=spot, load=None))
        self.stage.camera = old.camera
        if old.plating.hidden.any() and len(old.plating.hidden) == len(self.stage.plating.hidden):
            self.stage.hide(old.plating.hidden)
        heir = None if refined is None else displayed.worst_at(refined)
        if heir is not None:
            self.stage.show(replace(self.stage.state, filter=Filter()))
            self.table.end_search()
            self.select(heir)
            return
        self.refresh()
        if refined is not None:
            self.say("The refinement gave no life here. The warnings say why.")

    def _same_spot(self, displayed: DisplayedModel) -> int | None:
        spot = self.stage.state.spot
        same = (
            [] if spot is None else np.flatnonzero(displayed.ids == self.stage.displayed.ids[spot]).tolist()
        )
        return same[0] if same else None

    def attempt(self, action: Callable[[], object], again: bool = False) -> bool:
        """Does what the user asked, and shows why if it cannot be done.

        If a new run has replaced the results, they are opened first. The action is then done only if `again`:
        one that holds a row of the old results must not be.
        """
        self.say("")
        try:
            if not self._follow_new_run() or again:
                action()
        except InputError as error:
            self.say(str(error)[:1].upper() + str(error)[1:] if error.file is None else str(error))
            return False
        return True

    def _follow_new_run(self) -> bool:
        if self.editor.unsaved or self.editor.stale or (store := self.stage.displayed.replaced()) is None:
            return False
        displayed = open_displayed_model(store)
        self.open(displayed, self.stage.state.filter.layer, self._same_spot(displayed))
        self.say("The job was run again. These are the new results.")
        return True

    def press(self, key: keys.Key) -> None:
        if key.act is keys.close:
            self.close()
        elif key.needs_results and self.stage.displayed.results is None:
            self.say(
                "There are no results: these are solver files. Write a job with hotspot init, and run it."
            )
        else:
            self.attempt(lambda: key.act(self), again=True)
        self._show_keys()

    def soon(self, action: Callable[[], object]) -> None:
        """For a click in the panel, whose page the action replaces."""
        QTimer.singleShot(0, self, lambda: self.attempt(action))

    def select_soon(self, spot: int) -> None:
        self.soon(lambda: self.select(spot))

    def say(self, text: str) -> None:
        self.centre.say(text)

    def select(self, spot: int | None, from_table: bool = False) -> None:
        self.page = None
        self.stage.select(spot)
        self.panel.verticalScrollBar().setValue(0)
        if not from_table:
            self.table.follow()
        self.refresh(frame=True)

    def change(self, state: State) -> None:
        refiltered = state.filter != self.stage.state.filter
        self.stage.show(state)
        if refiltered:
            self.table.fill()
        self.refresh()

    def turn_to(self, name: str | None) -> None:
        self.page = None if name == self.page else name
        self.panel.verticalScrollBar().setValue(0)
        self.refresh()

    def scroll_to(self, widget: QWidget) -> None:
        self.panel.verticalScrollBar().setValue(widget.y())

    def refresh(self, frame: bool = False) -> None:
        """`frame` moves the camera to the selection."""
        self._show_keys()
        self._show_page()
        self.show_work(changed=True)
        with self.viewport.resting():  # the view may change its size, and is drawn only once
            self._give_way()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        if frame:
            self.viewport.frame()
        self.viewport.draw()
        self.centre.follow()

    def show_work(self, changed: bool = False) -> None:
        """The progress of a run. `changed`: lives may have changed too."""
        editor, displayed, spot = self.editor, self.stage.displayed, self.stage.state.spot
        self.work.show_work(editor.progress, editor.unsaved)
        chosen = "" if spot is None else f"{displayed.id(spot)} - "
        state = " (running)" * (editor.progress is not None) + " (not saved)" * editor.unsaved
        self.setWindowTitle(f"{chosen}{displayed.title}{state} - hotspot".replace("[*]", "[*][*]"))
        if changed:
            word, line = displayed.headline
            if editor.stale:
                word, line = (
                    "UPDATING" if editor.progress else "OUT OF DATE",
                    f"Before the change, {word}: {line}",
                )
            self.verdict.show_verdict(word, line, displayed.reservation, len(displayed.warnings))
            self.table.grid.viewport().update()
            shown = self.panel.widget()
            if isinstance(shown, page.Page) and shown.life and spot is not None:
                shown.set_life(pages.life_part(self, spot))
            self.show_form()

    def _show_keys(self) -> None:
        self.guide.show_keys(self)
        for key, action in self._actions.items():
            action.setChecked(bool(key.on and key.on(self)))

    def _show_page(self) -> None:
        displayed, spot, shown = self.stage.displayed, self.stage.state.spot, None
        if self.page == "run":
            shown = pages.run_page(displayed, self.ratio)
        elif self.page == "keys":
            shown = pages.keys_page(self.ratio)
        elif spot is not None and self.page == "entry":
            shown = pages.entry_page(detail_entry(displayed, spot), self.ratio)
        elif spot is not None:
            shown = pages.spot_page(self, spot)
        if self.panel.isAncestorOf(self.focusWidget()):
            self.centre.take_keyboard()
        scrolled = self.panel.verticalScrollBar().value()
        if old := self.panel.takeWidget():
            old.deleteLater()  # one of its buttons may be at work
        if shown:
            self.panel.setWidget(shown)
            self.panel.verticalScrollBar().setValue(scrolled)
        self.side.setVisible(shown is not None)

    @property
    def form(self) -> "Form":
        """Made when it is first opened, since it loads the job's libraries."""
        from hotspot.window.form import Form

        if self._form is None:
            self._form = Form(self)
            self._side_column.addWidget(self._form)
        return self._form

    def show_form(self) -> None:
        results, spot = self.stage.displayed.results, self.stage.state.spot
        if self.editing and results and spot is not None and self.page is None:
            self.form.fill(results, spot)
            self.form.show()
        elif self._form:
            self._form.hide()

    def _give_way(self) -> None:
        cramped = not self.side.isHidden() and self.width() < table.WIDTH + _LEAST_VIEW + page.WIDTH
        self.table.setVisible(not cramped or self.table.search.hasFocus())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._give_way()

    def may_leave(self) -> bool:
        """Asks what is to become of changes that are not saved, and waits for the results of saved ones."""
        if self.editor.unsaved:
            choice = QMessageBox.StandardButton
            box = QMessageBox(self)
            box.setWindowTitle("Save the job?")
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.setText(f"Save the changes into {self.editor.job.path}?")
            box.setStandardButtons(choice.Save | choice.Discard | choice.Cancel)
            box.button(choice.Save).setText("&Save")
            box.button(choice.Discard).setText("&Discard")
            answer = box.exec()
            if answer == choice.Cancel or (answer == choice.Save and not self.attempt(self.editor.save)):
                return False
        self.editor.finish_saving()
        return True

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_leave())
        if event.isAccepted():
            self.closed()

    def dispose(self) -> None:
        self.editor.close()
        self.viewport.close()
        self.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def picture(self) -> QImage:
        for _ in range(2):  # wrapped text settles its height after its width
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        if not self._ratio:
            return self.grab().toImage()
        image = QImage(self.size() * self.ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(self.ratio)
        self.render(image)
        return image

    def save_picture(self, path: Path | None = None, size: tuple[int, int] | None = None) -> Path:
        """Without a path it goes beside the results, and never over another. `size` trims a rounded pixel."""
        displayed, spot = self.stage.displayed, self.stage.state.spot
        if path is None:
            stem = "overview" if spot is None else re.sub(r"[^\w.-]", "_", displayed.id(spot))
            names = (f"{stem} ({k}).png" if k > 1 else f"{stem}.png" for k in count(1))
            path = next(displayed.folder / name for name in names if not (displayed.folder / name).exists())
        image = self.picture().convertToFormat(QImage.Format.Format_RGB888)
        pixels = Image.frombytes(
            "RGB",
            (image.width(), image.height()),
            bytes(image.constBits()),
            "raw",
            "RGB",
            image.bytesPerLine(),
        )
        with atomic_write(path) as scratch:
            (pixels.crop((0, 0, *size)) if size else pixels).save(scratch, "PNG")
        return path
