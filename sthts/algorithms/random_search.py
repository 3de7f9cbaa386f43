"""Pure random search: Brooks (1958), Operations Research 6(2), 244-251."""

from sthts.search import Population, Search


def random_search(search: Search, population: Population) -> None:
    search.sample(population)
    for _ in search.iterations():
        search.sample(population)
