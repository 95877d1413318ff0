"""Opening a folder of lessons in JupyterLab, alongside the user's own Jupyter settings."""

import os
from pathlib import Path
from urllib.parse import quote

from jupyter_server import serverapp
from jupyter_server.extension.config import ExtensionConfigManager
from jupyter_server.services.config.manager import ConfigManager
from jupyterlab.labapp import LabApp
from traitlets.config import Config

from ..teaching import saving
from .environment import jupyter_environment
from .lessons import lesson_paths

_FOLDER_SETTINGS = {"root_dir", "notebook_dir", "preferred_dir"}
_NOTIFICATIONS = "@jupyterlab/apputils-extension:notification"


def open_lab(folder: Path, flags: list[str]) -> int:
    """Serve `folder` until the user stops the server. `flags` are JupyterLab's."""
    os.chdir(folder)
    with jupyter_environment() as settings:
        prepare_lab(settings)
        LabApp.serverapp_class = ServerApp
        LabApp.launch_instance(flags)
    return 0


def prepare_lab(settings: Path) -> None:
    """Add to one run's settings what the course needs of any JupyterLab server."""
    _default_to_no_news(settings)
    extensions = settings / "jupyter_server_config.d"
    ExtensionConfigManager(write_config_dir=str(extensions)).enable(saving.__name__)


def _default_to_no_news(settings: Path) -> None:
    section = "default_setting_overrides"  # a choice in the Settings Editor outranks these
    defaults = ConfigManager(
        config_dir_name="labconfig", write_config_dir=str(settings / "labconfig")
    )
    if "fetchNews" not in defaults.get(section).get(_NOTIFICATIONS, {}):
        defaults.set(section, {_NOTIFICATIONS: {"fetchNews": "false"}})


class ServerApp(serverapp.ServerApp):
    """Serves the working directory, and opens on its first lesson, unless a flag says otherwise.

    It keeps its parent's name because Jupyter files flags and settings under the class's name.
    """

    def update_config(self, config: Config) -> None:
        # Every settings file comes through here, and any of several classes can name a folder.
        unwanted = _FOLDER_SETTINGS - self._set_by_flags()
        for section in _sections(config):
            for name in unwanted:
                section.pop(name, None)
        super().update_config(config)

    def init_configurables(self) -> None:
        super().init_configurables()
        if "default_url" not in self._set_by_flags():
            self.default_url = self.starter_app.default_url = self._first_page()

    def _set_by_flags(self) -> set[str]:
        return {name for section in _sections(self.cli_config) for name in section}

    def _first_page(self) -> str:
        lesson, root = Path.cwd() / lesson_paths()[0].name, Path(self.root_dir).resolve()
        if not lesson.is_relative_to(root):
            return "/lab"
        return f"/lab/tree/{quote(lesson.relative_to(root).as_posix())}"


def _sections(config: Config) -> list[Config]:
    return [section for section in config.values() if isinstance(section, Config)]
