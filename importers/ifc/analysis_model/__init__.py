"""Reads the IfcStructuralAnalysisModel of a file, where it has a complete one."""

from naejin.importers.ifc.analysis_model.reader import read_analysis_model

__all__ = ["read_analysis_model"]
