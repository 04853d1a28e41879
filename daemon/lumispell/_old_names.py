"""The one table of released module paths and names that have since changed, and their look-up.

It is imported only when an import or an attribute has not been found. A name is listed under
the module path that it was released with. One that merely moved with its module needs no row.
"""

import sys
import warnings
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType

_PACKAGE = "lumispell."

MODULES = {
    "activities.asking.helms": "activities.asking.control_signals",
    "activities.calibrating": "activities.calibration.calibration_run",
    "activities.collector": "activities.sample_collector",
    "activities.interview": "activities.trial_runner",
    "activities.lessons": "activities.calibration",
    "activities.lessons.imagery": "activities.calibration.imagery",
    "activities.lessons.p300": "activities.calibration.p300",
    "activities.lessons.ssvep": "activities.calibration.ssvep",
    "activities.voice": "activities.spoken_prompts",
    "activities.wording": "activities.translations",
    "appliance.archivist": "appliance.recording_manager",
    "appliance.control.address": "appliance.control.protocol",
    "appliance.control.desk": "appliance.control.service",
    "appliance.control.orders": "appliance.control.service",
    "appliance.control.requests": "appliance.control.protocol",
    "appliance.doctor.examination": "appliance.doctor.checks",
    "appliance.doctor.finding": "appliance.doctor.diagnosis",
    "appliance.doctor.trials": "appliance.doctor.probes",
    "appliance.doctor.verdicts": "appliance.doctor.diagnosis",
    "appliance.fitting": "appliance.fit_worker",
    "appliance.keeper": "appliance.autosaver",
    "appliance.page.exchange": "appliance.page.http_messages",
    "appliance.page.gate": "appliance.page.origin_check",
    "appliance.page.paired": "appliance.page.paired_devices",
    "appliance.plan": "appliance.resolved_config",
    "appliance.seating": "appliance.bedside_factory",
    "appliance.steward": "appliance.session_manager",
    "appliance.sweeper": "appliance.gc_scheduler",
    "cli.onlooker": "cli.console_reporter",
    "cli.outcome": "cli.output",
    "cli.terminal": "cli.output",
    "core.plain": "core.json_values",
    "decoding.appraisal": "decoding.metrics",
    "decoding.canonical": "decoding.cca",
    "decoding.catalogue": "decoding.registry",
    "decoding.filtered_past": "decoding.filtered_buffer",
    "decoding.fitting": "decoding.ssvep_fit",
    "decoding.imagery.fitting": "decoding.imagery.imagery_fit",
    "decoding.information": "decoding.metrics",
    "decoding.labels": "decoding.annotations",
    "decoding.lesson": "decoding.training_set",
    "decoding.p300.fitting": "decoding.p300.p300_fit",
    "decoding.parameters": "decoding.stored_parameters",
    "decoding.rehearsal": "decoding.cross_validation",
    "decoding.spatial.fitting": "decoding.spatial.spatial_fit",
    "decoding.spatial.head": "decoding.spatial.subject_model",
    "decoding.spatial.lines": "decoding.spatial.harmonics",
    "decoding.spatial.profile": "decoding.spatial.parameters",
    "decoding.spatial.screening": "decoding.spatial.artefacts",
    "decoding.windowed.fitting": "decoding.windowed.window_search",
    "decoding.windowed.window": "decoding.windowed.sliding_window",
    "devices.display.frame": "devices.display.overlay",
    "devices.display.lettering": "devices.display.text_layout",
    "devices.display.picture": "devices.display.screen_layout",
    "devices.display.sheet": "devices.display.canvas",
    "devices.headsets.direct": "devices.headsets.direct_driver",
    "devices.headsets.library": "devices.headsets.brainflow_loader",
    "devices.headsets.reader": "devices.headsets.reader_thread",
    "devices.headsets.sample_clock": "devices.headsets.clock_sync",
    "devices.headsets.through_brainflow": "devices.headsets.brainflow_driver",
    "devices.headsets.timeline": "devices.headsets.gap_filling",
    "devices.headsets.vetting": "devices.headsets.packet_validation",
    "devices.leds.card": "devices.leds.printed_card",
    "devices.leds.flashing": "devices.leds.firmware_upload",
    "devices.leds.frames": "devices.leds.serial_frames",
    "devices.leds.line": "devices.leds.serial_line",
    "devices.leds.staging": "devices.leds.stimulus_encoder",
    "lab.analysis.gathering": "lab.analysis.mean_spectra",
    "lab.analysis.plots.effects": "lab.analysis.plots.curves",
    "lab.analysis.plots.waveforms": "lab.analysis.plots.curves",
    "lab.analysis.plots.windows": "lab.analysis.plots.curves",
    "lab.analysis.selection": "lab.analysis.selection_scores",
    "lab.people": "lab.users",
    "lab.people.catalogue": "lab.users.registry",
    "lab.people.flash_reel": "lab.users.epoch_splicer",
    "lab.people.flashes": "lab.users.flashes",
    "lab.people.flicker": "lab.users.flicker",
    "lab.people.person": "lab.users.simulated_user",
    "lab.people.pilot": "lab.users.steering_policy",
    "lab.people.steering": "lab.users.steering",
    "lab.people.stream": "lab.users.streams",
    "lab.people.tape_head": "lab.users.streams",
    "lab.people.wish": "lab.users.goal",
    "lab.rehearsal": "lab.harness",
    "lab.simulation.users": "lab.simulation.published_users",
    "lab.simulation.writer": "lab.simulation.modelled_user",
    "language.training.fitting": "language.training.blend_fit",
    "language.training.grams": "language.training.ngrams",
    "language.training.selection": "language.training.line_selection",
    "spelling.adaptive.forecast": "spelling.adaptive.symbol_prior",
    "spelling.adaptive.lighting": "spelling.adaptive.target_selection",
    "spelling.answers": "spelling.user_model",
    "spelling.catalogue": "spelling.registry",
    "spelling.information": "spelling.igr",
    "spelling.pages": "spelling.symbol_pages",
    "storage.kept": "storage.documents",
    "storage.last_good": "storage.last_good_config",
    "storage.places": "storage.paths",
    "storage.profiles": "storage.calibration_file",
    "storage.protocols.timeline": "storage.protocols.steps",
    "storage.recordings.sample_clock": "storage.recordings.onset_alignment",
    "storage.recordings.scribe": "storage.recordings.writer_thread",
    "storage.recordings.tape": "storage.recordings.record_buffer",
    "storage.recordings.text.boards": "storage.recordings.text.board_columns",
    "storage.recordings.text.rows": "storage.recordings.text.sample_rows",
}

NAMES = {
    "activities.asking.flash_train.Shown": "activities.asking.flash_train.ShownFlash",
    "activities.asking.helms.Helm": "activities.asking.control_signals.ControlSignal",
    "activities.asking.helms.ImageryHelm": "activities.asking.control_signals.ImagerySignal",
    "activities.asking.helms.SwitchHelm": "activities.asking.control_signals.SwitchSignal",
    "activities.asking.steering.Speeds": "activities.asking.steering.ArrowSpeeds",
    "activities.bedside.bedside.Manner": "activities.bedside.bedside.DialogueSettings",
    "activities.bedside.composer.Learnt": "activities.bedside.composer.MessageLearnt",
    "activities.bedside.composer.Means": "activities.bedside.composer.InputPipeline",
    "activities.bedside.conversation.Room": "activities.bedside.live_settings.LiveSettings",
    "activities.calibrating.Calibrating": "activities.calibration.calibration_run.CalibrationRun",
    "activities.collector.Collector": "activities.sample_collector.SampleCollector",
    "activities.interview.Ask": "activities.trial_runner.TrialSpec",
    "activities.interview.Interview": "activities.trial_runner.TrialRunner",
    "activities.interview.Reply": "activities.trial_runner.TrialResult",
    "activities.lessons.imagery.ImageryLesson": "activities.calibration.imagery.ImageryTrials",
    "activities.lessons.p300.FlashLesson": "activities.calibration.p300.FlashTrials",
    "activities.lessons.ssvep.FlickerLesson": "activities.calibration.ssvep.FlickerTrials",
    "activities.study_feedback.Feedback": "activities.study_feedback.StudyFeedback",
    "activities.voice.Voice": "activities.spoken_prompts.PromptSpeaker",
    "activities.wording.Wording": "activities.translations.Translations",
    "activities.wording.wording_for": "activities.translations.translations_for",
    "appliance.archivist.Archivist": "appliance.recording_manager.RecordingManager",
    "appliance.archivist.Take": "appliance.recording_manager.RecordingSpec",
    "appliance.control.desk.Desk": "appliance.control.service.ControlService",
    "appliance.control.orders.Orders": "appliance.control.service.CommandHandlers",
    "appliance.daemon.Ending": "appliance.daemon.RunResult",
    "appliance.doctor.examination.examine": "appliance.doctor.checks.run_checks",
    "appliance.hardware.workable_plan": "appliance.hardware.resolve_for_hardware",
    "appliance.keeper.Keeper": "appliance.autosaver.Autosaver",
    "appliance.page.gate.Gate": "appliance.page.origin_check.OriginCheck",
    "appliance.plan.Plan": "appliance.resolved_config.ResolvedConfig",
    "appliance.plan.make_plan": "appliance.resolved_config.resolve_config",
    "appliance.seating.seat": "appliance.bedside_factory.make_bedside",
    "appliance.steward.Steward": "appliance.session_manager.SessionManager",
    "appliance.sweeper.Sweeper": "appliance.gc_scheduler.GcScheduler",
    "appliance.ways_in.flashes.Flashes": "appliance.ways_in.flashes.FlashWayIn",
    "appliance.ways_in.flicker.Flicker": "appliance.ways_in.flicker.FlickerWayIn",
    "appliance.ways_in.steering.ByImagery": "appliance.ways_in.steering.ImageryWayIn",
    "appliance.ways_in.steering.BySwitch": "appliance.ways_in.steering.SwitchWayIn",
    "cli.onlooker.Onlooker": "cli.console_reporter.ConsoleReporter",
    "core.events.Collected": "core.events.TrialsCollected",
    "core.plain.plain": "core.json_values.json_value",
    "core.question.Board": "core.question.SymbolGrid",
    "decoding.filtered_past.FilteredPast": "decoding.filtered_buffer.FilteredBuffer",
    "decoding.imagery.classifier.Classifier": "decoding.imagery.classifier.CspClassifier",
    "decoding.lesson.Lesson": "decoding.training_set.TrainingSet",
    "decoding.lesson.lesson_of": "decoding.training_set.training_set_of",
    "decoding.p300.classifier.Classifier": "decoding.p300.classifier.FlashClassifier",
    "decoding.p300.classifier.Model": "decoding.p300.classifier.LinearModel",
    "decoding.p300.epochs.Flashes": "decoding.p300.epochs.RecordedFlashes",
    "decoding.playback.stretch_of": "decoding.playback.samples_between",
    "decoding.rehearsal.Rehearsal": "decoding.cross_validation.CrossValidation",
    "decoding.rehearsal.Rule": "decoding.cross_validation.ChoiceRule",
    "decoding.spatial.head.Head": "decoding.spatial.subject_model.SubjectModel",
    "decoding.spatial.head.Stretch": "decoding.spatial.subject_model.FrameBatch",
    "decoding.spatial.lines.Lines": "decoding.spatial.harmonics.Harmonics",
    "decoding.spatial.profile.Profile": "decoding.spatial.parameters.SpatialParameters",
    "decoding.spatial.screening.Frame": "decoding.spatial.artefacts.SpectralFrame",
    "decoding.spatial.screening.Screen": "decoding.spatial.artefacts.ArtefactRejector",
    "decoding.verdict.Screening": "decoding.verdict.PassCriteria",
    "decoding.windowed.window.Window": "decoding.windowed.sliding_window.SlidingWindow",
    "devices.display.cable.Cable": "devices.display.cable.CableMonitor",
    "devices.display.frame.Frame": "devices.display.overlay.Overlay",
    "devices.display.picture.Picture": "devices.display.screen_layout.ScreenLayout",
    "devices.display.sheet.Sheet": "devices.display.canvas.ScaledCanvas",
    "devices.display.stimulus.Stimulus": "devices.display.stimulus.StimulusLevels",
    "devices.headsets.boards.Board": "devices.headsets.boards.BoardSpec",
    "devices.headsets.boards.Counter": "devices.headsets.boards.PacketCounter",
    "devices.headsets.reader.Reader": "devices.headsets.reader_thread.ReaderThread",
    "devices.headsets.sample_clock.SampleClock": "devices.headsets.clock_sync.ClockSync",
    "devices.headsets.timeline.Timeline": "devices.headsets.gap_filling.GapFiller",
    "devices.headsets.vetting.Vetting": "devices.headsets.packet_validation.PacketValidator",
    "devices.leds.frames.Frame": "devices.leds.serial_frames.SerialFrame",
    "devices.leds.line.Line": "devices.leds.serial_line.SerialLine",
    "devices.leds.messages.Stimulus": "devices.leds.messages.BoxStimulus",
    "devices.leds.staging.Stage": "devices.leds.stimulus_encoder.StimulusEncoder",
    "lab.analysis.epochs.Plan": "lab.analysis.epochs.EpochPlan",
    "lab.analysis.findings.Choices": "lab.analysis.findings.AnalysisOptions",
    "lab.analysis.gathering.Gathered": "lab.analysis.mean_spectra.ConditionSpectra",
    "lab.analysis.responses.Response": "lab.analysis.responses.LightResponse",
    "lab.analysis.selection.Score": "lab.analysis.selection_scores.SelectionScore",
    "lab.demo.Written": "lab.demo.DemoResult",
    "lab.evaluation.ssvep.Scores": "lab.evaluation.ssvep.SsvepScores",
    "lab.people.flash_reel.FlashReel": "lab.users.epoch_splicer.EpochSplicer",
    "lab.people.flashes.RecordedCounter": "lab.users.flashes.RecordedFlashUser",
    "lab.people.flashes.SimulatedCounter": "lab.users.flashes.SimulatedFlashUser",
    "lab.people.flicker.RecordedGazer": "lab.users.flicker.RecordedFlickerUser",
    "lab.people.flicker.SimulatedGazer": "lab.users.flicker.SimulatedFlickerUser",
    "lab.people.person.StandIn": "lab.users.simulated_user.SimulatedUser",
    "lab.people.pilot.Pilot": "lab.users.steering_policy.SteeringPolicy",
    "lab.people.steering.RecordedImaginer": "lab.users.steering.RecordedImageryUser",
    "lab.people.steering.SimulatedImaginer": "lab.users.steering.SimulatedImageryUser",
    "lab.people.stream.Stream": "lab.users.streams.SampleStream",
    "lab.people.tape_head.TapeHead": "lab.users.streams.SplicedPlayer",
    "lab.people.wish.Wish": "lab.users.goal.Goal",
    "lab.rehearsal.Rehearsal": "lab.harness.Harness",
    "lab.scoring.Score": "lab.scoring.SpellingScore",
    "lab.simulation.writer.Writer": "lab.simulation.modelled_user.ModelledUser",
    "language.extras.After": "language.extras.LastSymbol",
    "language.model.Model": "language.model.PpmModel",
    "language.model_file.Header": "language.model_file.ModelHeader",
    "language.model_file.Layout": "language.model_file.ModelLayout",
    "language.training.Settings": "language.training.TrainingSettings",
    "language.training.fitting.Sightings": "language.training.blend_fit.HeldOutCounts",
    "language.training.fitting.sight": "language.training.blend_fit.held_out_counts",
    "spelling.adaptive.forecast.Forecast": "spelling.adaptive.symbol_prior.SymbolPrior",
    "spelling.adaptive.queries.Chooser": "spelling.adaptive.queries.QueryChooser",
    "spelling.search.Best": "spelling.search.BestQuery",
    "spelling.search.Search": "spelling.search.QuerySearch",
    "spelling.user_model.Exchange": "spelling.user_model.AnsweredQuestion",
    "storage.documents.Format": "storage.documents.DocumentFormat",
    "storage.kept.Kept": "storage.documents.Persisted",
    "storage.people.Standing": "storage.people.PersistentState",
    "storage.profiles.PROFILE": "storage.calibration_file.CALIBRATION_FORMAT",
    "storage.profiles.PROFILE_FILE": "storage.calibration_file.CALIBRATION_FILE",
    "storage.profiles.read_profile": "storage.calibration_file.read_calibration",
    "storage.protocols.blocks.Protocol": "storage.protocols.blocks.StudyProtocol",
    "storage.protocols.schedule.Entry": "storage.protocols.schedule.ScheduleEntry",
    "storage.protocols.timeline.Action": "storage.protocols.steps.StepAction",
    "storage.recordings.conventions.Status": "storage.recordings.conventions.StatusBits",
    "storage.recordings.edf.header.Header": "storage.recordings.edf.header.EdfHeader",
    "storage.recordings.sample_clock.SampleClock": (
        "storage.recordings.onset_alignment.OnsetAligner"
    ),
    "storage.recordings.scribe.Scribe": "storage.recordings.writer_thread.WriterThread",
    "storage.recordings.tape.Tape": "storage.recordings.record_buffer.RecordBuffer",
    "storage.recordings.text.boards.Board": "storage.recordings.text.board_columns.BoardColumns",
    "storage.recordings.text.layout.Layout": "storage.recordings.text.layout.ColumnLayout",
    "storage.transcript.Entry": "storage.transcript.TranscriptEntry",
    "storage.transcript.Page": "storage.transcript.TranscriptPage",
}


def spec_for(path: str) -> ModuleSpec | None:
    """How to import an old module path, if this is one."""
    old = path.removeprefix(_PACKAGE)
    if old not in MODULES:
        return None
    is_package = any(other.startswith(f"{old}.") for other in MODULES)
    return ModuleSpec(path, _ForwardingLoader(), is_package=is_package)


def attribute(path: str, name: str) -> object:
    """What `name` in the module `path` is called now. Raises AttributeError if it never was."""
    old = path.removeprefix(_PACKAGE)
    new = NAMES.get(f"{old}.{name}")
    if new is None:
        module = sys.modules[_PACKAGE + MODULES.get(old, old)]
        if name in vars(module):
            return vars(module)[name]
        new = _imported_as(module, name)
    _warn(f"{path}.{name}", new, stacklevel=4)
    return _value(new)


class _ForwardingLoader(Loader):
    """Fills an old module path with a module that looks every name up in the new one."""

    def exec_module(self, module: ModuleType) -> None:
        path = module.__name__
        old = path.removeprefix(_PACKAGE)
        _warn(path, MODULES[old], stacklevel=3)
        names = [*vars(import_module(_PACKAGE + MODULES[old]))]
        names += [key.rpartition(".")[2] for key in NAMES if key.rpartition(".")[0] == old]
        public = [name for name in names if name[0] != "_" and f"{old}.{name}" not in MODULES]

        def forward(name: str) -> object:
            if name.startswith("__") or f"{old}.{name}" in MODULES:
                raise AttributeError(name)
            return attribute(path, name)

        vars(module).update(__getattr__=forward, __all__=public, __dir__=lambda: public)


def _imported_as(module: ModuleType, name: str) -> str:
    """A module also offered the names that it imported, and may now import their successors."""
    found = [new for old, new in NAMES.items() if old.endswith(f".{name}")]
    for new in found:
        if new.rpartition(".")[2] in vars(module):
            return new
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


def _value(new: str) -> object:
    path, _, name = new.rpartition(".")
    return getattr(import_module(_PACKAGE + path), name)


def _warn(old: str, new: str, stacklevel: int) -> None:
    warnings.warn(f"{old} is now {_PACKAGE}{new}", DeprecationWarning, stacklevel=stacklevel)
