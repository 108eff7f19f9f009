"""Fills in the desk's forms as a browser would: every field is sent back as the page gave it."""

import html
import re
from html.parser import HTMLParser

CHANGE = "/port/change/"


class _Fields(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self._open = {}, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and given.get("type") != "file":
            self.values[given["name"]] = given.get("value") or ""
        elif tag in ("select", "textarea"):
            self._open = given["name"]
            self._takes_text = tag == "textarea"
        elif tag == "option" and self._open and ("selected" in given or self._open not in self.values):
            self.values[self._open], self._takes_text = given.get("value") or "", "value" not in given

    def handle_data(self, text):
        if self._open and self._takes_text:
            self.values[self._open] = text

    def handle_endtag(self, tag):
        self._takes_text = False
        if tag in ("select", "textarea"):
            self.values.setdefault(self._open, "")
            self._open = None


def fields_in(page, action):
    return _Fields(re.search(rf'(?s)<form[^>]* action="{action}".*?</form>', page.text)[0]).values


def words_of(page):
    """As a person reads it."""
    return " ".join(html.unescape(re.sub(r"</?(?:bdi|b|a)\b[^>]*>", "", page.text)).split())


class ChangeForm:
    def __init__(self, client, kind, **target):
        self.client, self.action = client, CHANGE + kind
        self.page = client.get(self.action, params=target)
        assert self.page.status_code in (200, 422), self.text

    @property
    def text(self):
        return words_of(self.page)

    @property
    def values(self):
        return fields_in(self.page, self.action)

    @property
    def errors(self):
        """By the field that each stands beside."""
        found = re.findall(r'class="error" id="(.*?)-error">(.*?)</p>', self.page.text)
        return {html.unescape(name): html.unescape(message) for name, message in found}

    @property
    def changes(self):
        listed = re.search(r"(?s)What changes</h3>\s*<ul>(.*?)</ul>", self.page.text)
        assert listed, (self.errors, re.findall(r'role="alert">(.*?)</', self.text))
        return [html.unescape(each) for each in re.findall("<li>(.*?)</li>", listed[1])]

    @property
    def is_saved(self):
        return "saved" in self.page.url.params

    def press(self, step, typed=None, file=None, **more):
        values, typed = self.values, (typed or {}) | more
        assert typed.keys() <= values.keys(), typed.keys() - values.keys()
        self.page = self.client.post(self.action, data=values | typed | {"step": step}, files=file and {"file": file})
        assert self.page.status_code < 500
        return self

    def preview(self, typed=None, file=None, **more):
        return self.press("preview", typed, file, **more)

    def save(self, reason="For a reason", **more):
        """It must have been previewed. Gives the changes that were shown."""
        changes = self.changes
        self.press("save", reason=reason, **more)
        assert self.is_saved, (self.errors, re.findall(r'role="alert">(.*?)</', self.text))
        return changes
