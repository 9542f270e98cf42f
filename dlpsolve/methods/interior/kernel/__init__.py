"""The compiled vector passes of the interior method."""
