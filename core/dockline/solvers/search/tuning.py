"""The search's parameters: one set for every scenario."""

# Ruin
MEAN_REMOVED = 10  # stops that a round takes off their routes
LONGEST_STRING = 10
NEIGHBOURS = 40  # the stops that count as near a stop
WINDOW_WEIGHT = 0.1  # in that nearness, a minute between two windows against a minute's drive

# The chance that a round...
ONLY_SHUFFLES = 0.02  # reorders batches and nothing else
RUINS_BY_TURN = 0.1  # takes from routes that are made, not driven, near each other
EXCHANGES_TAILS = 0.2
SPLITS_ROUTE = 0.03
SHIFTS_TURN = 0.1
CHANGES_VEHICLE = 0.2
DOWNSIZES = 0.5  # makes ruined routes give up their spare capacity

# The chance that...
SPARES_MIDDLE = 0.5  # a string leaves a run of stops in its middle
BLINK = 0.01  # recreation overlooks a position

# Temperatures, as shares of the mean cost of a stop
HOT = 1.4
COLD = 0.06
CROWDED = 200  # with more retailers than this they lie closer, and the temperatures are lower

REACH = 24  # how many turns a batch looks ahead for a better one
REGION_STOPS = 150  # a region is worth a core of its own with this many stops...
REGION_ROUTES = 8  # ...and this many routes
