"""The quality of service of each kind of topic."""

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

# Best effort matches every publisher. Deep enough for a period of a fast sensor to come at once.
INPUT = QoSProfile(depth=100, reliability=ReliabilityPolicy.BEST_EFFORT)

COMMAND = QoSProfile(depth=10, reliability=ReliabilityPolicy.RELIABLE)

# For what the next message replaces. A reader that has been busy skips old news, and a lost
# packet holds up nothing: with a depth of 10, a lossy link delivered commands a second late.
NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.RELIABLE)

# A driver must see both of two commands that come together, to know that it has two commanders.
DRIVER = QoSProfile(depth=4, reliability=ReliabilityPolicy.RELIABLE)

# For a reader that must miss nothing, however long the disk keeps it.
EVERY = QoSProfile(depth=1000, reliability=ReliabilityPolicy.RELIABLE)

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)

# No node can get more than a tick ahead of a reader, so a short history kept for late joiners is
# the whole start-up handshake: whoever starts last still finds the first tick.
LOCKSTEP = QoSProfile(depth=4, durability=DurabilityPolicy.TRANSIENT_LOCAL)
