import pytest

from lumispell.lab.simulation.modelled_user import ModelledUser
from lumispell.language.alphabet import alphabet_for
from lumispell.spelling.grid import GridSpeller, grid_cells
from lumispell.spelling.labels import glyphs
from lumispell.spelling.user_model import plain_answer
from tests.support.spelling import even_user, write


@pytest.mark.parametrize("language", ["en", "de", "es"])
def test_a_symbol_costs_its_distance_and_is_under_the_cursor_when_selected(language):
    alphabet = alphabet_for(language)
    for (row, column), symbol in grid_cells(alphabet).items():
        if symbol != "\b":
            exchanges = write(GridSpeller(alphabet), ModelledUser(even_user(5)), symbol, 20)
            board = exchanges[-1].question.board
            assert len(exchanges) == abs(row) + abs(column) + 1
            assert board.rows[board.cursor[0]][board.cursor[1]] == glyphs(symbol)


def test_the_cursor_stops_at_the_edge_where_that_move_goes_dark():
    speller = GridSpeller(alphabet_for("en"))
    for _ in range(9):
        speller.observe(plain_answer(0, 5))
    question = speller.question()
    assert question.board.cursor[1] == 0
    assert (question.options[0].label, question.prior[0]) == ("", 0)
