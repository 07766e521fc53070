"""Writing what a run produced: tables, pictures, `reports.h5` and a page that shows them all."""

from .folder import OutputFolder

__all__ = ["OutputFolder"]
