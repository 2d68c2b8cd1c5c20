"""The planner with capacities and the user's distances, used with the mouse in JupyterLab."""

import pages

import piimr
from piimr.scene.networks.network_map import NetworkMap

SITES = """name,role,x,y,demand,capacity,fixed cost
Ash,retailer,0,30,4000,,
Birch,retailer,60,0,3000,,
Cedar,retailer,130,40,2000,,
Dale,retailer,400,60,1000,,
West,candidate,20,20,,7500,1000
Middle,candidate,200,120,,4000,9000
East,candidate,330,20,,4000,1000
"""
ROADS = "km,Ash,Birch,Cedar,Dale\nWest,25,50,130,\nMiddle,260,210,120,240\nEast,,310,230,90\n"


def test_upload_distances_drag_to_a_site_and_download(page, lab, expect, tmp_path):
    def upload(button, name, text):
        (tmp_path / name).write_text(text)
        with page.expect_file_chooser() as chooser:
            cell.get_by_role("button", name=button).click()
        chooser.value.set_files(tmp_path / name)

    source = "from piimr.lessons import planner\n\nform = planner()\n"
    source += 'form.settings.controls["time_limit"].value = "60"\nform'
    pages.write_notebook(lab[1] / "limits.ipynb", source)
    pages.open_notebook(page, lab[0], "limits.ipynb")
    cell = pages.show_first(page, "planner()")
    upload("Upload", "sites.csv", SITES)
    expect(cell).to_contain_text("4 retailers, with a total demand of 10,000 a year")
    cell.get_by_label("Plan several DCs").check()
    expect(cell).to_contain_text("West is full.")

    cell.get_by_text("Sites: capacity").click()
    upload("Your own distances", "roads.csv", ROADS)
    expect(cell).to_contain_text("25 to 310 map units, for 10 of 12 pairs")
    expect(cell).to_contain_text("No plan with 1 DC was found that keeps to the limits.")

    options = piimr.read_network(tmp_path / "sites.csv", base_period="week")
    network = piimr.solve_network(**options, dcs=3, distances=tmp_path / "roads.csv")
    panel = NetworkMap(network.problem, [network]).finished()
    on_page = pages.MapOnPage(cell, panel.window, panel.stretch)
    on_page.drag((330, 20), (230, 100))
    cost = piimr.Plan(network).cost_at(["West", "Middle"])
    expect(cell.locator(".piimr-says")).to_contain_text(f"Your DCs cost {cost:,.2f}")
    on_page.drag((20, 20), (320, 30))
    expect(cell).to_contain_text("The DC at West was not moved to East.")

    with page.expect_download() as download:
        cell.get_by_role("button", name="Download").click()
    assert "capacity_used" in download.value.path().read_text("utf-8-sig")
    expect(cell).to_contain_text("plan.save")
