"""Uploaded demand files."""

from model.formats.kept_files import KeptFiles, is_kept

__all__ = ["is_kept", "keep_demand", "kept_file"]

_UPLOADS = KeptFiles("demand-1", "passengers > demand")
keep_demand, kept_file = _UPLOADS.keep, _UPLOADS.find
