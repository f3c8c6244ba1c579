"""The program that each of the processes of `workers` runs."""

import gc
import pickle
import sys

from chartgen.drawing.figures import pdf_documents


def main() -> None:
    gc.freeze()  # so that no collection goes through all of matplotlib again
    sheets = iter(lambda: pickle.load(sys.stdin.buffer), None)
    pickle.dump(pdf_documents(sheets), sys.stdout.buffer)
    sys.stdout.buffer.flush()
