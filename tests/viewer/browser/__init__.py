"""The tests that test_in_browser.py gathers."""
