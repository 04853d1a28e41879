from lumispell.language.packaged import packaged_model
from lumispell.spelling.hexagons import HexSpeller
from lumispell.spelling.user_model import plain_answer


def labels(speller):
    return [option.label for option in speller.question().options]


def test_the_groups_are_fixed_and_the_arrow_starts_at_the_likeliest_symbol():
    speller = HexSpeller(packaged_model(), 0.1)
    groups = ["A B C D E", "F G H I J", "K L M N O", "P Q R S T", "U V W X Y", "Z ␣ ⌫ ✓ #"]
    for text, heading in [("than", 2), ("thank yo", 4), ("can you", 5)]:
        speller.restart(text)
        assert (labels(speller), speller.question().heading) == (groups, heading)


def test_a_group_spreads_clockwise_by_rank_from_straight_ahead_and_the_last_goes_back():
    model = packaged_model()
    speller = HexSpeller(model, 0.1)
    speller.restart("i want a ")
    speller.observe(plain_answer(3, 6))
    shares = dict(zip(model.alphabet.symbols, model.predict("i want a "), strict=True))
    ranked = [letter.upper() for letter in sorted("pqrst", key=shares.get, reverse=True)]
    assert labels(speller) == [*ranked[3:], "BACK", *ranked[:3]]
    assert speller.question().heading == 3
    speller.observe(plain_answer(2, 6))
    assert (speller.text, labels(speller)[0]) == ("i want a ", "A B C D E")
    assert speller.question().heading == 2


def test_the_prior_of_delete_sets_its_rank():
    def rank(prior):
        speller = HexSpeller(packaged_model(), prior)
        speller.restart("so")
        speller.observe(plain_answer(5, 6))
        return (labels(speller).index("⌫") + 1) % 6

    assert rank(0.5) == 0
    assert rank(0.001) > 0
