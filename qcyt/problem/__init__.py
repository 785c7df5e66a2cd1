"""The scheduling problem: instances, schedules, timing, checking, generators and bounds."""
