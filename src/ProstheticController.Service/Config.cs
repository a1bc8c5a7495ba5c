using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Gpio;
using ProstheticController.Service.Port;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Service;

/// <summary>How one limb is put together: the config file, with whatever the command line overrules.</summary>
public sealed record Config
{
    public const int Version = 1;

    private string? _source;

    /// <summary>If null, the demo profile.</summary>
    public string? ProfilePath { get; init; }

    public string Source
    {
        get => _source ?? "sim";
        init => _source = value;
    }

    public string Output { get; init; } = "virtual";

    /// <summary>Starts without a profile, on a sensor of this shape, so that a first one can be calibrated.</summary>
    public SensorLayout? Layout { get; init; }

    /// <summary>If null, the usual address.</summary>
    public ListenAddress? Listen { get; init; }

    /// <summary>If null, the usual folder.</summary>
    public string? StatePath { get; init; }

    /// <summary>The port of the text console, if there is to be one.</summary>
    public string? SerialPort { get; init; }

    public int SerialBaud { get; init; } = 115_200;

    /// <summary>Where to record the run, if anywhere.</summary>
    public string? RecordingPath { get; init; }

    /// <summary>How much disk the black boxes may take together; 0 switches them off.</summary>
    public int BlackBoxMb { get; init; } = 200;

    /// <summary>Asks for real-time priority and locked memory.</summary>
    public bool RealTime { get; init; } = true;

    public HardwareLimits Limits => new(Section("limits")) { LimbJoints = Catalogue.JointsOf(this) };

    /// <summary>No sensor, no limb and nobody's settings are involved.</summary>
    public bool IsDemonstration =>
        File is null && ProfilePath is null && new Address(Source).Kind == "sim" && IsLimbVirtual;

    public GpioWiring? Gpio => Wiring(GpioWiring.Section) is { } gpio ? GpioWiring.Read(gpio) : null;

    public static string DemoProfilePath => Path.Combine(AppContext.BaseDirectory, "models", "demo.profile");

    /// <summary>It is a limb's standing set-up rather than a trial, and so starts as best it can on damaged files.</summary>
    internal bool IsInstalled => !IsSensorOnly && (File is not null || StatePath is not null);

    internal bool IsLimbVirtual => new Address(Output).Kind == "virtual";

    /// <summary>The source, if it must be listened to for its layout, since neither a profile nor a layout is named.</summary>
    internal ILayoutFinder? LayoutFinder =>
        ProfilePath is null && Layout is null
            ? Catalogue.Kinds.OfType<ILayoutFinder>().FirstOrDefault(kind => kind.Name == new Address(Source).Kind)
            : null;

    /// <summary>Also after <see cref="LoadWiring"/>, which leaves it unread.</summary>
    /// <exception cref="InputException">It is no text.</exception>
    internal string NamedSource => _source ?? File?.Text("source") ?? Source;

    private Settings? File { get; init; }

    internal bool IsSensorOnly { get; private init; }

    /// <summary>Paths in the file start from its own folder.</summary>
    /// <exception cref="InputException">The file is missing, or anything in it is wrong.</exception>
    public static Config Load(string path) => Read(Settings.Load(path), path);

    /// <inheritdoc cref="Load"/>
    internal static Config Read(Settings file, string path)
    {
        if (file.Whole("version", 1, int.MaxValue) is > Version and int newer)
        {
            throw file.Error(
                "version",
                $"is {newer}, newer than the {Version} that this program reads",
                "update ProstheticController"
            );
        }

        file.Allow([
            "version",
            "profile",
            "source",
            "output",
            "tuning",
            "limits",
            "layout",
            "listen",
            "state",
            "serial",
            "black_box_mb",
            "real_time",
            .. Catalogue.Configurable.Select(kind => kind.Name),
        ]);
        foreach (IConfigurableKind kind in Catalogue.Configurable)
        {
            if (file.Section(kind.Name) is { } section)
            {
                kind.Check(section);
            }
        }

        string Beside(string name) => Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        var defaults = new Config();
        string? source = file.Text("source");
        Settings? serial = file.Section("serial")?.Allow("port", "baud");
        _ = new HardwareLimits(file.Section("limits"));
        return new Config
        {
            Layout = file.Text("layout") is { } layout ? SensorLayout.Parse(layout, $"{path}: layout") : null,
            Listen = file.Text("listen") is { } listen ? ListenAddress.Parse(listen, $"{path}: listen") : null,
            StatePath = file.Text("state") is { } state ? Beside(state) : null,
            SerialPort = serial is null
                ? null
                : serial.Text("port") ?? throw serial.Error("port", "is missing", "give one such as /dev/ttyGS0"),
            BlackBoxMb = file.Whole("black_box_mb", 0, 1_000_000) ?? defaults.BlackBoxMb,
            RealTime = file.Flag("real_time") ?? defaults.RealTime,
            SerialBaud = serial?.Whole("baud", 300, 4_000_000) ?? defaults.SerialBaud,
            ProfilePath = file.Text("profile") is { } profile ? Beside(profile) : null,
            _source = source?.Split(':', 2) is ["file", string recording] ? $"file:{Beside(recording)}" : source,
            Output = file.Text("output") ?? defaults.Output,
            File = file,
        };
    }

    /// <summary>Reads only the output, and checks no section, so that a mistake elsewhere cannot keep a motor on.</summary>
    /// <exception cref="InputException">The file is missing, or is not JSON.</exception>
    public static Config LoadWiring(string path)
    {
        Settings file = Settings.Load(path);
        return new Config { Output = file.Text("output") ?? new Config().Output, File = file };
    }

    /// <exception cref="InputException">A tuning setting is wrong, or names a label that the profile lacks.</exception>
    public Tuning TuningFor(Profile profile)
    {
        Tuning tuning = Tuning.For(profile);
        if (Section("tuning") is { } settings)
        {
            tuning = tuning.With(settings, profile);
            Limits.Require(settings);
        }

        return Limits.Clamp(tuning);
    }

    /// <summary>The same sensor and joints, with no real limb, pins or console, and a port that nobody else is told of.</summary>
    public Config SensorOnly(string statePath) =>
        this with
        {
            Output = $"virtual?joints={Catalogue.JointsOf(this)}",
            IsSensorOnly = true,
            SerialPort = null,
            BlackBoxMb = 0,
            StatePath = statePath,
            Listen = ListenAddress.Usual with { Port = 0 },
        };

    /// <summary>The file's own tuning settings.</summary>
    public JsonObject TuningSettings() => Section("tuning")?.ToJson() ?? [];

    /// <summary>The named profile; or with a layout alone, a blank one; or else the demo.</summary>
    /// <exception cref="InputException">It cannot be loaded.</exception>
    public Profile LoadProfile() =>
        ProfilePath is null && Layout is { } layout
            ? BlankProfile(layout)
            : ProfileFile.Load(ProfilePath ?? DemoProfilePath);

    /// <summary>Until it is calibrated, a source that may give envelopes is treated as if it did.</summary>
    internal Profile BlankProfile(SensorLayout layout)
    {
        (var address, var blank) = (new Address(Source), Profile.Blank(layout));
        return Catalogue
            .Kinds.OfType<IRawSourceKind>()
            .Any(kind => kind.Name == address.Kind && kind.GivesRawEmg(address))
            ? blank
            : blank with
            {
                FrontEnd = blank.FrontEnd with { Envelope = EnvelopeScale.Unknown },
            };
    }

    /// <summary>
    /// A limb that is set up for someone must not be driven by the simulator just because a line was forgotten.
    /// A bare <c>--output</c> is a trial on the bench.
    /// </summary>
    /// <exception cref="InputException">It would be.</exception>
    internal void RequireDeliberate()
    {
        if (!IsLimbVirtual && _source is null && (File is not null || ProfilePath is not null))
        {
            throw new InputException(
                $"no source is named for the output {Output}",
                "name one, or give --source sim to let the simulated wearer move real motors"
            );
        }
    }

    internal Settings? Section(string name) => File?.Section(name);

    /// <summary>A section for the board's own hardware, which a run with the sensor alone leaves alone.</summary>
    internal Settings? Wiring(string name) => IsSensorOnly ? null : Section(name);
}
