"""What Moodle, Canvas, Blackboard and Brightspace write."""
