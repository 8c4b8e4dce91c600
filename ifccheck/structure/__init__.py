"""From what a file describes to a frame that can be analysed and members that can be designed."""
