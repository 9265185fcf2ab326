"""Runs a unittest module, and writes the calls that it causes within a folder. Usage: FOLDER TESTS OUTPUT"""
import inspect
import json
import pathlib
import sys
import threading
import unittest

folder, tests, output = sys.argv[1:]
del sys.argv[1:]
calls = set()


def profile(frame, event, _):
    if event == "call" and frame.f_code.co_filename.startswith(folder):
        caller = frame.f_back
        if caller and caller.f_code.co_filename.startswith(folder):
            calls.add((describe(caller.f_code), describe(frame.f_code)))


def describe(code):
    is_function = bool(code.co_flags & inspect.CO_OPTIMIZED)
    return str(code.co_filename).removeprefix(folder), int(code.co_firstlineno), str(code.co_name), is_function


threading.setprofile(profile)
sys.setprofile(profile)
if __name__ == "__main__":
    unittest.TextTestRunner().run(unittest.defaultTestLoader.loadTestsFromName(tests))
    sys.setprofile(None)
    pathlib.Path(output).write_text(json.dumps(list(calls)))
