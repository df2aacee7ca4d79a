# A sample of a `custom` sensor, as measured at the stamp.
std_msgs/Header header
float64[] values  # in the order and the units of its model
