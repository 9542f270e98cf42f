"""Pictures in PNG or SVG. Only drawing imports matplotlib, which is an extra."""

from dlpsolve.report.plot.pictures import check_plot_choice, check_plot_path, solve_picture, structure_picture

__all__ = ["check_plot_choice", "check_plot_path", "solve_picture", "structure_picture"]
