"""The daemon's control commands without its process: a data folder, and no devices."""

import io
import json
from unittest.mock import patch

from lumispell.appliance.control import client
from lumispell.appliance.control.service import CommandHandlers
from lumispell.appliance.hardware import resolve_for_hardware
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.json_values import json_value
from lumispell.core.tick import Command
from lumispell.storage.config import Config
from lumispell.storage.people import Store
from lumispell.storage.settings import with_settings


class Controlled:
    """Making another on the same folder is a restart. `settings` is what the config file says."""

    def __init__(self, folder, settings=(), config=None):
        self.store = Store(folder)
        config = with_settings(config or Config(), dict(settings))
        plan = resolve_for_hardware(config)
        self.manager = SessionManager(plan, self.store, None, resolve_for_hardware, config)
        self.handlers = CommandHandlers(self.manager, None)

    @property
    def config(self):
        return self.manager.plan.config

    def ask(self, command, value=None):
        reply = self.handlers.carry_out(Command(command, json.loads(json.dumps(value))))
        self.store.save()
        return json.loads(json.dumps(json_value(reply)))

    def values(self):
        return {item["key"]: item["value"] for item in self.ask("settings")["settings"]}

    def backup(self, name=None):
        file = io.BytesIO()
        with self._as_the_socket():
            client.fetch_backup(None, name, file)
        return file.getvalue()

    def restore(self, content):
        with self._as_the_socket():
            return client.restore_backup(None, io.BytesIO(content))

    def _as_the_socket(self):
        return patch.multiple(
            client, request=lambda _, *words: self.ask(*words), _POLL_SECONDS=0.001
        )
