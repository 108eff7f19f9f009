"""Which revision of the register a clearance rests on, so that a stale port file cannot bypass a new shoal."""

import math
from dataclasses import dataclass
from functools import lru_cache

from ukc.errors import ConflictError, NotGenuineError, Problem
from ukc.model.fields import plain_label
from ukc.office.register import Register
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port
from ukc.port.stations import PortError
from ukc.record.records import RevisionNamed

_MOST_SHOWN = 3


@dataclass(frozen=True)
class PortBasis:
    """The register's newest revision, which must still be its newest when she is signed for."""

    revision: RevisionNamed
    is_set_aside: bool = False

    @property
    def in_a_record(self) -> dict[str, RevisionNamed]:
        return {"revision_set_aside" if self.is_set_aside else "revision": self.revision}


def is_the_registers(register: Register, port_name: str | None) -> bool:
    """Under its present name or an earlier one."""
    if not (port_name and (number := register.store.head()[0])):
        return False
    return plain_label(port_name) in map(plain_label, register.revision(number)[0].port_names)


def basis_of(register: Register, port: Port | None, *, despite_register: bool = False) -> PortBasis | None:
    if port is None:
        return None
    if port.revision:
        return PortBasis(RevisionNamed(**port.revision._asdict()))
    number, digest = register.store.head()
    if digest is None:
        return None
    try:
        if not is_the_registers(register, port.name):
            return None
        difference = _difference(port, register.current())
    except (PortError, NotGenuineError) as error:
        difference = f"The two cannot be compared. {str(error).splitlines()[0]}"
    if difference and not despite_register:
        raise ConflictError(
            Problem(
                f"This port file differs from revision {number} of the port's register. {difference}",
                "Leave the port file out, so that the register is used. To issue from the file even so, give the "
                "option 'despite_register'.",
                str(port.path),
            )
        )
    return PortBasis(RevisionNamed(number=number, sha256=digest), is_set_aside=bool(difference))


@lru_cache(maxsize=4)
def _difference(in_files: Port, in_the_register: Port) -> str:
    from ukc.port.changes.ports import changes_between

    changes = changes_between(in_files, in_the_register, -math.inf, installed_catalogue())
    sentences = [each.sentence for each in changes if not each.is_cosmetic]
    if len(sentences) > _MOST_SHOWN:
        sentences[_MOST_SHOWN:] = [f"There are {len(sentences) - _MOST_SHOWN:,} more."]
    return f"From the file to the register: {' '.join(sentences)}" if sentences else ""
