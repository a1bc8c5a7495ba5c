using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Gpio;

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

    public GpioWiring? Gpio => Section(GpioWiring.Section) is { } gpio ? GpioWiring.Read(gpio) : null;

    public static string DemoProfilePath => Path.Combine(AppContext.BaseDirectory, "models", "demo.profile");

    private Settings? File { get; init; }

    /// <summary>Paths in the file start from its own folder.</summary>
    /// <exception cref="InputException">The file is missing, or anything in it is wrong.</exception>
    public static Config Load(string path)
    {
        Settings file = Settings.Load(path);
        if (file.Whole("version", 1, int.MaxValue) is > Version and int newer)
        {
            throw file.Error(
                "version",
                $"is {newer}, newer than the {Version} that this program reads; update ProstheticController"
            );
        }

        file.Allow([
            "version",
            "profile",
            "source",
            "output",
            "tuning",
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
        return new Config
        {
            ProfilePath = file.Text("profile") is { } profile ? Beside(profile) : null,
            _source = source?.Split(':', 2) is ["file", string recording] ? $"file:{Beside(recording)}" : source,
            Output = file.Text("output") ?? defaults.Output,
            File = file,
        };
    }

    /// <exception cref="InputException">A tuning setting is wrong, or names a label that the profile lacks.</exception>
    public Tuning TuningFor(Profile profile) =>
        Section("tuning") is { } tuning ? Tuning.For(profile).With(tuning, profile) : Tuning.For(profile);

    /// <summary>
    /// A limb that is set up for someone must not be driven by the simulator just because a line was forgotten.
    /// A bare <c>--output</c> is a trial on the bench.
    /// </summary>
    /// <exception cref="InputException">It would be.</exception>
    internal void RequireDeliberate()
    {
        if (Output != new Config().Output && _source is null && (File is not null || ProfilePath is not null))
        {
            throw new InputException(
                $"no source is named for the output {Output}; name one, or give --source sim to let the simulated wearer move real motors"
            );
        }
    }

    internal Settings? Section(string name) => File?.Section(name);
}
