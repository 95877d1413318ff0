import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from autoreg_lite.course.handouts import MATHJAX_URL, export

AS_DATA_URL = """async image => {
    const reader = new FileReader();
    reader.readAsDataURL(await (await fetch(image.src)).blob());
    return new Promise(resolve => reader.onload = () => resolve(reader.result));
}"""


@pytest.mark.slow
def test_first_sitting_and_coming_back(tab, server):
    assert server["token"] and server["hostname"] == "localhost"
    assert tab.page.request.get(f"{server['url']}api/contents").status == 403
    saved = Path(server["root_dir"], "00_start_here.ipynb")
    as_shipped = saved.read_bytes()
    tab.page.goto(server["launcher"])
    tab.wait_until_ready()
    expect(tab.notebook.locator("h1")).to_contain_text("Start here")
    pictures = tab.notebook.locator(".jp-OutputArea img[src^='data:']")
    expect(pictures).to_have_count(8)
    expect(pictures.first).to_be_in_viewport(ratio=0.9)
    expect(tab.notebook).not_to_contain_text("model not found")

    tab.run_all()
    top = tab.notebook.get_by_role("link", name="Back to the top")
    expect(top).to_be_in_viewport()
    top.click()
    expect(tab.cells.first.locator("canvas").first).to_be_in_viewport(ratio=1)
    tab.uncover()
    explorer = tab.explorers.nth(2)
    with tab.new_picture(explorer):
        explorer.get_by_role("button", name="Faster switching").click()
    on_screen = explorer.locator("img").evaluate(AS_DATA_URL)

    exercise = tab.notebook.locator(".jp-CodeCell", has_text="fraction-below")
    for total, reply in [("", "Add them up"), (".sum()", "Right.")]:
        answer = f"lambda m, k: ar.steady_state(m).pmf[:k]{total}"
        exercise.locator(".cm-content").fill(f'check("fraction-below", {answer})')
        tab.page.keyboard.press("Control+Enter")
        expect(exercise.locator(".jp-OutputArea")).to_contain_text(reply)

    with tab.page.expect_response(
        lambda response: response.request.method == "PUT" and "contents" in response.url
    ):
        tab.page.keyboard.press("Control+s")
    tab.stop_kernels()
    saved.rename(saved.with_name("mine.ipynb"))
    saved.write_bytes(as_shipped)  # for the other tests
    tab.open("mine.ipynb")
    expect(pictures).to_have_count(8)
    assert pictures.nth(3).get_attribute("src").split(",")[1] == on_screen.split(",")[1]
    expect(exercise).to_contain_text("Right.")
    expect(tab.notebook).not_to_contain_text("model not found")


@pytest.mark.slow
def test_upload_counts_and_fit(tab, tmp_path):
    column = "<b>$x^2$</b>"
    rows = [f"{i % 7},{i % 3}" for i in range(40)]
    (tmp_path / "$my$ <i>.csv").write_text("\n".join([f"{column},other", *rows, "NA,1"]))
    tab.open("08_fitting_counts.ipynb")
    tab.run_all()
    form = tab.notebook.locator(".widget-vbox", has_text="Upload counts")
    with tab.page.expect_file_chooser() as chooser:
        form.get_by_role("button", name="Upload counts").click()
    chooser.value.set_files(tmp_path / "$my$ <i>.csv")
    expect(form).to_contain_text("Choose the column of $my$ <i>.csv")
    form.get_by_label("column").select_option(label=column)
    expect(form).to_contain_text("Read 40 cells")
    expect(form).to_contain_text(re.compile("left out", re.IGNORECASE))
    with tab.new_picture(form):
        form.get_by_role("button", name="Fit five models").click()
    expect(form).to_contain_text("95% interval")
    expect(form.locator("mjx-container, .widget-html-content :is(b, i)")).to_have_count(0)


def test_handouts_link_up_and_ask_the_network_for_one_script(browser, tmp_path):
    page, asked = browser.new_page(), set()
    page.route(re.compile("^http"), lambda route: (asked.add(route.request.url), route.abort()))
    page.goto(export(tmp_path).as_uri())
    page.get_by_role("link", name="2. The exact solution").click()
    expect(page.get_by_role("img", name="generating function")).to_be_visible()
    hint = page.locator("details", has_text="Hint").first
    expect(hint.locator("p")).to_be_hidden()
    hint.locator("summary").click()
    expect(hint.locator("p")).to_be_visible()
    page.get_by_role("link", name="3. Fast and slow switching").last.click()
    expect(page.locator("h1")).to_contain_text("Fast and slow")
    assert asked == {MATHJAX_URL}
    page.close()


@pytest.mark.slow
def test_a_large_upload_is_answered_and_the_form_goes_on_working(tab, tmp_path):
    def upload(name, content):
        (tmp_path / name).write_bytes(content)
        with tab.page.expect_file_chooser() as chooser:
            form.get_by_role("button", name="Upload counts").click()
        chooser.value.set_files(tmp_path / name)

    tab.open("08_fitting_counts.ipynb")
    tab.run_all()
    form = tab.notebook.locator(".ar-panel", has_text="Upload counts")
    upload("groups.csv", b"strain,mRNA\nA,3\nA,5\nB,9\n")
    expect(form).to_contain_text("Read 3 cells")
    form.get_by_label("group by").select_option(label="strain")
    form.get_by_label("group", exact=True).select_option(label="A")
    expect(form).to_contain_text("Read 2 cells")
    upload("large.csv", b"".join(b"gene%d" % i + b",7" * 6000 + b"\n" for i in range(1000)))
    expect(form).to_contain_text("large.csv: The file is over 10 MB")
    expect(form.get_by_role("button", name="Fit five models")).to_be_disabled()
    form.get_by_label("or a gene's row").fill("gene999")
    tab.page.keyboard.press("Enter")
    expect(form).to_contain_text("Read 6,000 cells")
