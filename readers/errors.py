"""The one error that bad input raises."""

from os import PathLike


class InputError(Exception):
    """Input that cannot be used. Says what is wrong, in which file, where in it, and what to do."""

    def __init__(
        self, problem: str, file: str | PathLike[str] | None = None, place: str = "", remedy: str = ""
    ) -> None:
        super().__init__(problem, file, place, remedy)  # all four, so that it survives pickling
        self.problem, self.file, self.place, self.remedy = problem, file, place, remedy

    def __str__(self) -> str:
        where = ", ".join(str(part) for part in (self.file, self.place) if part)
        text = f"{where}: {self.problem}" if where else self.problem
        return f"{text.rstrip('.')}. {self.remedy}".rstrip()
