"""What Moodle, Canvas, Blackboard and Brightspace write, and what they take back."""
