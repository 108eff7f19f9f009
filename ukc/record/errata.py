"""ukc's own errata. A change to a released result is not done until it is here.

A record names those that it was made with, so an id is never changed or removed. A formula's go in its own module.
"""

from ukc.engine.results import BANKS, LAPSED_POLICY, NO_RULE_OVERHEAD, ONE_DEPARTURE
from ukc.quantities import vocabulary as q
from ukc.record import affected
from ukc.record.listed_erratum import ListedErratum
from ukc.record.misread_files import MISREAD_FILES

_OF_THE_OUTCOME = ("rules", "quantities", "margin", "holds", "verdict")
_OF_THE_ALLOWANCES = ("allowances", "dynamic_ukc", "net_ukc", "worst_moment", "contact", *_OF_THE_OUTCOME)
_OF_THE_WATER = ("water_level", "static_ukc", "squat", "overhead_clearance", "speed", *_OF_THE_ALLOWANCES)
CONDITIONS_LEFT_OUT = "conditions-left-out"
DISPENSED_UNSEEN = "dispensed-without-reassessing"

ERRATA: list[ListedErratum] = [
    ListedErratum(
        id="old-time-zone-rules",
        sentence=(
            "ukc 0.1.0 took the rules of a named time zone from the computer. Where those were out of date, local "
            "times were read wrongly, and a policy's dates of effect began at the wrong hour."
        ),
        records=(
            "Those with a date of effect in a named zone within 26 hours of the passage, unless the record's own times "
            "show that the zone's rules were the same as today's."
        ),
        affects=affected.has_a_date_of_effect_in_doubt,
        results=("rules", "margin", "holds", "verdict"),
        source=(q.TIME.name,),
        layouts=(
            "Tide and current files whose times were read in a named zone, such as America/Vancouver. Upload again any "
            "such tide that was accepted at the desk.",
            "Departures and gauge readings given as a local time in a named zone, in a transit, a table of traffic or "
            "the desk's form.",
        ),
    ),
    ListedErratum(
        id=CONDITIONS_LEFT_OUT,
        sentence=(
            "The conditions that ukc 0.1.0 printed were not all that an approval rested on. They left out the times "
            "on each leg, the least speed, the stay at a berth, lighter draughts, trim, list, GM, KG, density, current "
            "and plugins' own inputs, and that she keeps to mid-channel. So a ship could keep them and still fail a "
            "rule or touch bottom. Limits could be rounded to below what was given, and 'would touch bottom' was also "
            "said where only the allowances were used up."
        ),
        records=(
            "Every approval. Its figures and verdict stand for the transit exactly as it was given, so it still "
            "replays as reproduced. Issue again any that is yet to be sailed."
        ),
    ),
    ListedErratum(
        id="typed-level-held-for-hours",
        sentence=(
            "ukc 0.1.0 let an approval hold for hours although a water level had been typed for its own departure, "
            "if another leg was on a tide. It took such a level to last through a stay of any length. Where every "
            "level was at or below datum, an approval held for one departure only."
        ),
        records="Those with a typed level above chart datum, or under a bridge or cable.",
        affects=affected.has_a_typed_level,
        results=("holds", "verdict"),
        source=(ONE_DEPARTURE,),
    ),
    ListedErratum(
        id="surge-credited-without-evidence",
        sentence=(
            "ukc 0.1.0 added every surge and gauge difference to the tide, under the keel and overhead alike, and for "
            "hours. Water above prediction earned clearance that might be gone, water below it earned room overhead, "
            "and a port's surge was added to a transit's without being printed."
        ),
        records="Those with a correction above prediction, with several corrections or tides, or under a bridge.",
        affects=affected.has_a_correction_that_was_credited,
        results=_OF_THE_WATER,
    ),
    ListedErratum(
        id="cosine-trusted",
        sentence=(
            "ukc 0.1.0 trusted a cosine between high and low water. In an estuary the real tide can be more than "
            "1.5 m below it."
        ),
        records="Those with a tide that gives only high and low waters.",
        affects=affected.has_only_high_and_low_waters,
        results=_OF_THE_WATER,
        layouts=("Tables of high and low waters that were read with 'kind: series', and so joined by straight lines.",),
    ),
    ListedErratum(
        id="double-waters",
        sentence=(
            "ukc 0.1.0 took the hump in a double low water for a high water, and the dip in a double high water for "
            "a low water. That misled rules on the state of the tide and on the time from high water."
        ),
        records="Those with a tide that has two high waters, or two low waters, within six hours.",
        affects=affected.has_a_double_water,
        results=_OF_THE_OUTCOME,
        source=(q.TIDE_STATE.name, q.TIME_TO_HIGH_WATER.name, q.TIME_SINCE_HIGH_WATER.name),
        layouts=("Secondary ports that follow such a tide. The lesser turns were given the wrong differences.",),
    ),
    ListedErratum(
        id="hazard-left-to-an-idle-rule",
        sentence=(
            "ukc 0.1.0 counted a swell as allowed for by any rule that named it, even one that had lapsed or did not "
            "cover that leg or ship, or that neither limited the swell nor asked more water for it. The allowances of "
            "a policy that was not in force still counted, for a ship or against her."
        ),
        records="Those with a swell and no wave factor, or a dated policy with its own allowances or formulas.",
        affects=affected.has_a_hazard_left_to_a_rule,
        results=_OF_THE_ALLOWANCES,
    ),
    ListedErratum(
        id="lapsed-policy-passed-over",
        sentence="ukc 0.1.0 passed over a policy that had lapsed, so that a laxer one could approve a ship alone.",
        records="Those with a policy that has a last day.",
        affects=affected.has_a_policy_that_ends,
        results=("holds", "verdict"),
        source=(LAPSED_POLICY,),
    ),
    ListedErratum(
        id="banks-lessened-squat",
        sentence=(
            "In a trench or a canal, ukc 0.1.0 ignored what the formulas give in open water of the same depth. A ship "
            "that failed in open water could pass between banks, which only add squat."
        ),
        records="Those with a leg in a restricted channel or a canal.",
        affects=affected.has_banks,
        results=("holds", "verdict"),
        source=(BANKS,),
    ),
    ListedErratum(
        id="no-margin-overhead",
        sentence="Where no rule set a least clearance under a bridge or cable, ukc 0.1.0 approved any above zero.",
        records="Those with a bridge or cable.",
        affects=affected.passes_under_something,
        results=("holds", "verdict"),
        source=(NO_RULE_OVERHEAD,),
    ),
    ListedErratum(
        id="referred-with-ample-water",
        sentence=(
            "ukc 0.1.0 referred a ship whose GM, KG, windage or wave factor was not given, however much water she had. "
            "Cautious values now stand in for them. Where no wave height was given, it allowed nothing for a swell."
        ),
        records="Those in which a heel or the waves could not be assessed.",
        affects=affected.lacked_a_particular,
        results=_OF_THE_ALLOWANCES,
    ),
    ListedErratum(
        id="too-fast-only-referred",
        sentence=(
            "ukc 0.1.0 only referred a ship that was too fast for every formula, even if she failed at a lower speed. "
            "She could then be given a dispensation."
        ),
        records="Those in which no formula was eligible.",
        affects=affected.had_no_formula,
        results=("worst_moment", "contact", *_OF_THE_OUTCOME),
    ),
    ListedErratum(
        id=DISPENSED_UNSEEN,
        sentence=(
            "ukc 0.1.0 signed a dispensation without assessing the transit again, and did not state what it allowed. "
            "It gave one at the critical speed, and where it was not known whether she would touch bottom or strike."
        ),
        records=(
            "Every dispensation. An audit names those that could not be given today, if it has their clearances. It "
            "cannot tell whether the port's depths had changed before one was signed."
        ),
    ),
    ListedErratum(
        id="slips-in-rules-accepted",
        sentence=(
            "ukc 0.1.0 accepted a rule that could never apply as it was meant, and said nothing. The slips were a "
            "range written as a list, a condition on an exact length or speed, bounds that nothing can meet, and a "
            "zone that was misspelt or was several zones written as one. Such a policy is now an error."
        ),
        records=(
            "Those whose policy has such a slip. A replay applies the policy as it was written, so they still replay "
            "as reproduced. An audit remarks on each, and names the rule."
        ),
    ),
    ListedErratum(
        id="advice-beyond-the-ship",
        sentence=(
            "ukc 0.1.0 could advise a refused ship to make up to 1.6 times her speed or as little as 1 kn, or to "
            "lighten to a draught that no ship of her size floats at."
        ),
        records=(
            "Refusals and referrals that gave such advice. Advice never approved anything, and a replay does not "
            "compare it, so they still replay as reproduced."
        ),
    ),
    *MISREAD_FILES,
]
