"""What a file may demand. Each limit is checked before the memory is spent."""

from collections.abc import Sequence

from cutsetviz.errors import CutsetvizError
from cutsetviz.formats.parsing.problems import LineError, shown

MAX_BYTES = 50 * 2**20
MAX_VARIABLES = 10_000
MAX_STATES = 10_000
# UAI counts and Netica templates declare thousands of states in a few bytes.
MAX_TOTAL_STATES = 1_000_000
MAX_TABLE_ENTRIES = 2**24
# A few bytes of default rows or noisy-MAX parameters can describe a huge table. This is a little
# more than a file of MAX_BYTES can list number by number.
MAX_TOTAL_ENTRIES = 2**25
# NumPy bounds an array's axes. Only one-state parents can get this far within the table limit.
MAX_PARENTS = 31
MAX_NAME_LENGTH = 1_000
# No drawing is this large, and arithmetic on such coordinates could overflow.
MAX_COORDINATE = 1e12
MAX_NESTING = 64
MAX_XML_ELEMENTS = 1_000_000


def check_variable_count(count: int, line: int) -> None:
    if count > MAX_VARIABLES:
        raise LineError(line, f"The file is over the limit of {MAX_VARIABLES:,} variables.")


def check_state_count(name: str, count: int, line: int) -> None:
    if count == 0:
        raise LineError(line, f"'{name}' has no states.")
    if count > MAX_STATES:
        raise LineError(line, f"'{name}' is over the limit of {MAX_STATES:,} states.")


def check_name_lengths(name: str, states: Sequence[str]) -> None:
    if len(longest := max([name, *states], key=len)) > MAX_NAME_LENGTH:
        raise CutsetvizError(
            f"The name {shown(longest)} is over the limit of {MAX_NAME_LENGTH:,} characters."
        )


def check_total_states(count: int, line: int) -> None:
    if count > MAX_TOTAL_STATES:
        raise LineError(line, f"The file is over the limit of {MAX_TOTAL_STATES:,} states in all.")


def check_parent_count(name: str, count: int, line: int) -> None:
    if count > MAX_PARENTS:
        raise LineError(line, f"'{name}' is over the limit of {MAX_PARENTS} parents.")


def check_table_size(name: str, entries: int, line: int) -> None:
    if entries > MAX_TABLE_ENTRIES:
        raise LineError(
            line,
            f"The table of '{name}' would have {entries:,} entries, over the limit of "
            f"{MAX_TABLE_ENTRIES:,}.",
        )


def check_nesting(depth: int, line: int) -> None:
    if depth > MAX_NESTING:
        raise LineError(line, f"The file is over the limit of {MAX_NESTING} levels of nesting.")
