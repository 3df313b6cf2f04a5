"""One network, typed by hand in every format, for tests to vary and spoil."""

from cutsetviz.model.network import Network, Variable

WET_TABLE = [[0.7, 0.2, 0.1], [0, 0.25, 0.75]]
LAWN = Network(
    [
        Variable("Rain", ["yes", "no"], [], [0.2, 0.8]),
        Variable("Wet", ["soaked", "damp", "dry"], ["Rain"], WET_TABLE),
    ],
    "lawn",
)

BIF = """\
network lawn { property "source: a; b"; }
variable Rain { type discrete [ 2 ] { yes, no }; property position = (10, 20); }
variable Wet { type discrete [ 3 ] { soaked, damp, dry }; }
probability ( Rain ) { table 0.2, 0.8; }
probability ( Wet | Rain ) {
  (yes) 0.7, 0.2, 0.1;
  (no) 0, 0.25, 0.75;
}
"""

XMLBIF = """\
<?xml version="1.0" encoding="UTF-8"?>
<BIF VERSION="0.3"><NETWORK><NAME>lawn</NAME>
<VARIABLE TYPE="nature"><NAME>Rain</NAME><OUTCOME>yes</OUTCOME><OUTCOME>no</OUTCOME>
  <PROPERTY>position = (10, 20)</PROPERTY></VARIABLE>
<VARIABLE TYPE="nature"><NAME>Wet</NAME>
  <OUTCOME>soaked</OUTCOME><OUTCOME>damp</OUTCOME><OUTCOME>dry</OUTCOME></VARIABLE>
<DEFINITION><FOR>Rain</FOR><TABLE>0.2 0.8</TABLE></DEFINITION>
<DEFINITION><FOR>Wet</FOR><GIVEN>Rain</GIVEN>
  <TABLE>0.7 0.2 0.1
    0 0.25 0.75</TABLE></DEFINITION>
</NETWORK></BIF>
"""

OLD_XMLBIF = """\
<?XML VERSION="1.0"?>
<BIF><NETWORK><NAME>lawn</NAME>
<VARIABLE><NAME>Rain</NAME><TYPE>discrete</TYPE><VALUE>yes</VALUE><VALUE>no</VALUE>
  <PROPERTY>position = (10, 20)</PROPERTY></VARIABLE>
<VARIABLE><NAME>Wet</NAME><VALUE>soaked</VALUE><VALUE>damp</VALUE><VALUE>dry</VALUE></VARIABLE>
<PROBABILITY><FOR>Rain</FOR><TABLE>0.2 0.8</TABLE></PROBABILITY>
<PROBABILITY><FOR>Wet</FOR><GIVEN>Rain</GIVEN>
  <ENTRY><VALUE>no</VALUE><TABLE>0 0.25 0.75</TABLE></ENTRY>
  <DEFAULT><TABLE>0.7 0.2 0.1</TABLE></DEFAULT></PROBABILITY>
</NETWORK></BIF>
"""

HUGIN = """\
net { name = "lawn"; HR_Desc = "50% \\"sure\\"; {really}"; }
node Rain { states = ("yes" "no"); position = (10 -20); }
discrete node Wet { states = ("soaked" "damp" "dry"); label = "Wet"; }
potential (Rain) { data = (0.2 0.8); }
potential (Wet | Rain) {
  data = ((0.7 0.2 0.1) % Rain = yes; (1)
          (0 0.25 0.75));
  experience = (3 4);
}
"""

XDSL = """\
<?xml version="1.0" encoding="UTF-8"?>
<smile version="1.0" id="lawn"><nodes>
<cpt id="Rain"><state id="yes"/><state id="no"/><probabilities>0.2 0.8</probabilities></cpt>
<cpt id="Wet"><state id="soaked"/><state id="damp"/><state id="dry"/><parents>Rain</parents>
  <probabilities>0.7 0.2 0.1 0 0.25 0.75</probabilities></cpt>
</nodes><extensions><genie>
<node id="Rain"><position>0 10 20 30</position></node>
</genie></extensions></smile>
"""

NETICA = """\
// ~->[DNET-1]->~
bnet lawn { comment = "a; \\"b\\" \\
  // c}"; visual V1 { nodefont = font {shape = "Arial"; size = 9;}; };
node Rain { kind = NATURE; discrete = TRUE; states = (yes, no); parents = ();
  probs = (0.2, 0.8); visual V1 { center = (10, 20); link 1 { path = ((1, 2), (3, 4)); }; }; };
node Wet { states = (soaked, damp, dry); inputs = (, x); parents = (Rain);
  probs = ((0.7, 0.2, 0.1), // yes;
           (0, 0.25, 0.75));
  user U1 { states = "anything"; }; };
};
"""

ERGO = """\
2
2 3
0
1 0
/* Probabilities */
2 0.2 0.8
6 0.7 0.2 0.1
  0 0.25 0.75
/* Names */
Rain Wet
/* Labels */
yes no
soaked damp dry
/* Centers */
10 20 30 40
"""

UAI = """\
BAYES
2
2 3
2
1 0
2 0 1
2 0.2 0.8
6 0.7 0.2 0.1
  0 0.25 0.75
"""

DSC = """\
belief network "lawn"
node Rain { type : discrete [ 2 ] = { "yes", "no" }; position : (10, 20); }
node Wet { category : "a; {b}"; type : discrete [ 3 ] = { "soaked", "damp", "dry" }; }
probability ( Rain ) { 0.2, 0.8; }
probability ( Wet | Rain ) {
  (0) : 0.7, 0.2, 0.1;
  (1) : 0, 0.25, 0.75;
}
"""

DSL = """\
net lawn { HEADER = { ID = lawn; COMMENT = "a; \\"b\\" \\\x20
  // c}"; }; NUMSAMPLES = 1000;
node Rain { TYPE = CPT; HEADER = { ID = Rain; NAME = "Rain"; }; PARENTS = ();
  SCREEN = { POSITION = { CENTER_X = 10; CENTER_Y = 20; WIDTH = 76; }; };
  DEFINITION = { NAMESTATES = (yes, no); PROBABILITIES = (0.2, 0.8); }; };
node Wet { TYPE = CPT; PARENTS = (Rain); DEFINITION = { NAMESTATES = (soaked, damp, dry);
  PROBABILITIES = (0.7, 0.2, 0.1,
    0, 0.25, 0.75); };
  EXTRA_DEFINITION = { DOCUMENTATION = { }; DOCUMENTATION = { }; }; };
OBSERVATION_COST = { node Wet { PARENTS = (); COSTS = (0); }; };
};
"""


def _indexed(*numbers):
    tag = "x:dependentParentIndex"
    return "".join(f'<{tag} index="{k}">{number}</{tag}>' for k, number in enumerate(numbers))


UNBBAYES = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<x:XMLBIF version="0.6" xmlns:x="u"><x:header><x:name>lawn</x:name></x:header><x:network>
<x:variables><x:variable name="Rain" type="DiscreteProbabilistic" xPos="0" yPos="5" width="20"
  height="30"><x:description>C0</x:description><x:state name="yes"/><x:state name="no"/>
</x:variable><x:variable name="Wet" type="DiscreteProbabilistic">
  <x:state name="soaked"/><x:state name="damp"/><x:state name="dry"/></x:variable></x:variables>
<x:structure><x:edge child="Wet" parent="Rain"/></x:structure><x:conditionalDistributionSet>
<x:conditionalDistribution><x:owner name="Rain"/><x:CPT>{_indexed(0.2, 0.8)}</x:CPT>
</x:conditionalDistribution><x:conditionalDistribution><x:owner name="Wet"/>
<x:parents><x:parent index="0" name="Rain"/></x:parents>
<x:CPT>{_indexed(0.7, 0.2, 0.1, 0, 0.25, 0.75)}</x:CPT>
</x:conditionalDistribution></x:conditionalDistributionSet></x:network></x:XMLBIF>
"""

NAMED = {
    "bif": BIF,
    "xmlbif": XMLBIF,
    "xml": OLD_XMLBIF,
    "net": HUGIN,
    "xdsl": XDSL,
    "dne": NETICA,
    "erg": ERGO,
    "dsc": DSC,
    "dsl": DSL,
    "unbbayes": UNBBAYES,
}
EVERY = {**NAMED, "uai": UAI}
