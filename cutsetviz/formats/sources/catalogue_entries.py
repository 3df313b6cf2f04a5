"""The public benchmark networks: where each is pinned, its checksum and its credit."""

from dataclasses import dataclass

_HOST = "https://raw.githubusercontent.com"
_CPCS = (
    f"{_HOST}/dechterlab/uai-competitions/f13ae36507f4d4a91ae7b20d44ac11765b208450"
    "/UAI-2008/MPE/cpcs"
)
_BNLEARN = (
    f"{_HOST}/pgmpy/pgmpy/94105f10d4177e4420e2fa6766d819c19aa6b66e/pgmpy/utils/example_models"
)


@dataclass(frozen=True)
class CatalogueEntry:
    key: str
    title: str
    description: str
    credit: str
    url: str
    sha256: str
    filename: str


def _cpcs(key: str, variables: int, remark: str, sha256: str) -> CatalogueEntry:
    filename = f"{key}.erg.gz"
    description = f"{variables} variables. Diseases and findings of internal medicine. {remark}"
    credit = "Pradhan, Provan, Middleton and Henrion 1994, after Parker and Miller 1987."
    return CatalogueEntry(key, key, description, credit, f"{_CPCS}/{filename}", sha256, filename)


def _bnlearn(
    key: str, title: str, variables: int, subject: str, authors: str, sha256: str
) -> CatalogueEntry:
    filename = f"{key}.bif.gz"
    description = f"{variables} variables. {subject}"
    credit = f"{authors}; the BIF version is from Scutari's bnlearn repository."
    return CatalogueEntry(
        key, title, description, credit, f"{_BNLEARN}/{filename}", sha256, filename
    )


# The paper's five come first, then the classics by size.
CATALOGUE = (
    _cpcs(
        "cpcs54",
        54,
        "Its loop-cutset is large for its size.",
        "10a81d4a3c27fd9d303afddc391349d8a6781d4fda02ff1f1f0fac16304fae53",
    ),
    _cpcs(
        "cpcs179",
        179,
        "It has a small loop-cutset and up to four states a variable.",
        "e18217524cbb35bd375c4bdaf48e3e49f31f2070b2b83bab52085efd0f60030b",
    ),
    _cpcs(
        "cpcs360b",
        360,
        "Its loop-cutset leaves a narrow network to sum out.",
        "8d6d3378744ab7e3635b2518d82dab2f85ae9666deeb69c1a7c0c133846223d8",
    ),
    _cpcs(
        "cpcs422b",
        422,
        "Its tables are so large that even a loop-cutset leaves a wide network.",
        "574d8956f3ba6c2ff422690830bbac1c64fef51f5b9c06f5956037b49726051f",
    ),
    _bnlearn(
        "hailfinder",
        "Hailfinder",
        56,
        "Forecasts of severe weather; its zeros trap Gibbs sampling.",
        "Abramson et al. 1996",
        "efa122a88c4b550569ec821c7879bed9007f2b1e012e1ea52ea26069c7f26099",
    ),
    _bnlearn(
        "asia",
        "Asia",
        8,
        "The chest clinic, with one loop and a deterministic OR.",
        "Lauritzen and Spiegelhalter 1988",
        "7d5e7b8549834824c1b05f367eb7860fa3fca3adaf3649f0c7be6035af197197",
    ),
    _bnlearn(
        "child",
        "Child",
        20,
        "Congenital heart disease in the newborn.",
        "Spiegelhalter and Cowell 1992",
        "2bc3236dcbdbf9c9f1bbdeb060aa93c0bdee389d23a549b7248b9d89ed8a980c",
    ),
    _bnlearn(
        "insurance",
        "Insurance",
        27,
        "The risks of a car insurance policy.",
        "Binder et al. 1997",
        "92bcecd1b85387726af564bf1b50cd400ddbbea1b017303cc54d4654e50a8971",
    ),
    _bnlearn(
        "alarm",
        "Alarm",
        37,
        "Monitoring a patient under anaesthesia.",
        "Beinlich et al. 1989",
        "f5860caa7137b5817e0c4f169cce0f1451ce6c246b96f5ce4fb4a8167993be29",
    ),
    _bnlearn(
        "hepar2",
        "Hepar II",
        70,
        "Diagnosis of liver disorders.",
        "Oniśko 2003",
        "f98d4a65c496b79d76b15797e6a6cbeafaff32a17d66a844d8e5b9506d379fcd",
    ),
    _bnlearn(
        "win95pts",
        "Win95pts",
        76,
        "Troubleshooting a printer.",
        "Microsoft Research",
        "a4987cf8c09d3aa034504b03ea3e5dc01c57ca20228e2bd79ec9a861c3aef684",
    ),
    _bnlearn(
        "pathfinder",
        "Pathfinder",
        109,
        "Diagnosis of lymph-node diseases.",
        "Heckerman, Horvitz and Nathwani 1992",
        "1b23ccf9d398471c1c8e6353e8d11d8e3579537adc6bbbf535806d781f6e8e7f",
    ),
    _bnlearn(
        "munin1",
        "Munin 1",
        186,
        "Diagnosis of nerve and muscle disorders.",
        "Andreassen et al. 1989",
        "d1917abbba1064e6b75f90bf9eb07d76779237b4a0698aecaac6d5b8bdfe1b2c",
    ),
    _bnlearn(
        "andes",
        "Andes",
        223,
        "What a student of physics knows.",
        "Conati et al. 1997",
        "dc9cd41e8658c4fd2b96305cc60392224032f02934d27e43123a61c2eab9dab7",
    ),
    _bnlearn(
        "pigs",
        "Pigs",
        441,
        "A pedigree of breeding pigs.",
        "C. S. Jensen",
        "618c72433d8814e5197f78938e9ef75cf91dfb9a7463952682b3703c8eef68f1",
    ),
    _bnlearn(
        "link",
        "Link",
        724,
        "Genetic linkage in a large family.",
        "Jensen and Kong 1999",
        "5d09fd46f685fed1ba795f7cd944e1860938175c541826a2a342ffa5ec6ed1c5",
    ),
)
