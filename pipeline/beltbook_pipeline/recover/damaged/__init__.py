"""Tables from text that is too damaged to show its cells.

`whole` finds where each one starts and ends. The other modules place its rows, once its kind is known.
"""
