"""What happens around a handler: access, load shedding, repeats, paging and logs."""
