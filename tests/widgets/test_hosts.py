"""Python's side of Colab, VS Code and marimo, against stand-ins."""

import types

import pytest
import stand_ins
from gestures import outputs

import piimr
from piimr.scene.primitives.marks import Mark, Panel, Scene
from piimr.widgets import kernel_facts
from piimr.widgets.board import Board
from piimr.widgets.stops import Stops
from piimr.widgets.view import WIDGET_VIEW


def board():
    return Board(lambda: Scene([Panel([Mark("DC", (1, 1))], [(0, 0), (2, 2)])]))


@pytest.fixture
def view():
    made = board()
    yield made
    made.close()


@pytest.fixture
def shell(monkeypatch):
    """A stand-in for IPython. `shell.request` is the message that the kernel is answering."""
    shell = types.SimpleNamespace(user_ns={}, request={})
    shell.kernel = types.SimpleNamespace(get_parent=lambda: shell.request)
    monkeypatch.setattr(kernel_facts, "get_ipython", lambda: shell)
    return shell


def test_on_colab_a_view_asks_for_the_widget_manager_and_keeps_its_picture(monkeypatch, view):
    (_, metadata), _ = outputs(view)
    assert WIDGET_VIEW not in metadata
    stand_ins.install_colab(monkeypatch)
    (data, metadata), (still, size) = outputs(view)
    manager = {"custom_widget_manager": {"url": stand_ins.COLAB_MANAGER}}
    assert metadata[WIDGET_VIEW] == {"colab": manager}
    assert data[WIDGET_VIEW]["model_id"] == view.model_id
    assert still["image/png"] and size["image/png"] == {"width": 780}


@pytest.mark.parametrize("index", [5.000000000000001, 4.999999999999999])
def test_an_inexact_index_chooses_the_nearest_stop_and_is_corrected(monkeypatch, index):
    slider = Stops(0, range(0, 80, 10), "Size")
    sent = []
    monkeypatch.setattr(slider, "_send", lambda message, buffers=None: sent.append(message))
    for from_browser, whole in [(index, 5), (index, 5), (7, 7)]:
        sent.clear()
        slider._handle_msg(
            {"content": {"data": {"method": "update", "state": {"index": from_browser}}}}
        )
        assert slider.value == 10 * whole
        assert (sent[-1]["method"], sent[-1]["state"]) == ("update", {"index": whole})
    slider.close()


@pytest.mark.parametrize(
    "metadata",
    [lambda cell: {"cellId": cell}, lambda cell: {"colab": {"cell_id": cell}}],
    ids=["Jupyter and VS Code", "Colab"],
)
def test_a_cell_closes_only_its_own_views_even_after_an_edit(shell, metadata):
    def run(number, cell, code):
        header = {"msg_type": "execute_request", "msg_id": number}
        shell.request = {"header": header, "metadata": metadata(cell), "content": {"code": code}}
        return board()

    first, sibling = run("1", "a", "show()"), run("1", "a", "show()")
    in_equal_cell = run("2", "b", "show()")
    assert first.comm and sibling.comm
    edited = run("3", "a", "show(more)")
    assert first.comm is None and sibling.comm is None
    assert in_equal_cell.comm and edited.comm
    in_equal_cell.close()
    edited.close()


@pytest.mark.parametrize(
    ("variables", "words"),
    [(["_", "mine"], "<code>mine.plan.save(&quot;a.csv"), (["_"], "as view = ..., and run:")],
)
def test_a_download_comes_with_the_line_that_saves_the_file(shell, view, variables, words):
    owner = object()
    shell.user_ns |= dict.fromkeys(variables, owner)
    view.offer("a.csv", b"a", owner, "plan.save", notes="<p>A note</p>")
    assert words in view.message.value and "<p>A note</p>" in view.message.value


def test_marimo_gets_the_canvas_with_the_messages_under_it(view):
    assert view._display_() is view.canvas and "without its controls" in view.canvas.footer
    view.refuse("<Not> there.")
    assert "&lt;Not&gt; there." in view.canvas.footer


@pytest.mark.parametrize(("layers", "shown"), [(["DX"], "A layer is 'DX'"), (3, "layers is 3")])
def test_wrong_layers_are_refused_with_their_argument(view, layers, shown):
    with pytest.raises(piimr.InputError, match=shown) as caught:
        view.set_layers(layers)
    assert caught.value.argument == "layers"
