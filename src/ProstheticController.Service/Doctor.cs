using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.Serial;

namespace ProstheticController.Service;

/// <summary>Checks all that a config needs, without moving the limb.</summary>
public static class Doctor
{
    public static IEnumerable<Finding> Examine(Config config)
    {
        Profile? profile = null;
        IEnumerable<Finding> findings = Attempt("profile", () =>
                config.LayoutFinder is null
                    ? ExamineProfile(profile = config.LoadProfile(), config)
                    : [new("profile", "none is named, so the layout is taken from the sensor")]
            )
            .Concat(Attempt("source", () => ExamineSource(config, profile)))
            .Concat(Attempt("output", () => ExamineOutput(config)));

        // Each kind of armband looks at the same adapter.
        findings = findings
            .Concat(Attempt("port", () => PortNames.Examine(PortsOf(config))))
            .Concat(Catalogue.Kinds.SelectMany(kind => ExamineKind(kind, config, profile)))
            .Distinct();

        // What is known to be wrong with the sensor would only be found again, after a wait.
        string[] aboutSensor = ["source", "port", "bluetooth", new Address(config.Source).Kind];
        (bool isUnfit, bool isInUse) = (false, false);
        foreach (Finding finding in findings)
        {
            isUnfit |= finding.IsProblem && aboutSensor.Contains(finding.Subject);
            isInUse |= finding.IsInUse;
            yield return finding;
        }

        IEnumerable<Finding> signal =
            isUnfit || (profile is null && config.LayoutFinder is null) ? []
            : isInUse
                ? [new(SignalDoctor.Subject, "not checked, since the sensor is in use; stop the controller first")]
            : Attempt(SignalDoctor.Subject, () => SignalDoctor.Examine(config, profile ?? BlankFor(config)));
        foreach (Finding finding in signal)
        {
            yield return finding;
        }
    }

    private static Profile BlankFor(Config config) =>
        config.BlankProfile(config.LayoutFinder!.FindLayout(new Address(config.Source), CancellationToken.None));

    /// <summary>Whatever the config names in <c>/dev</c>.</summary>
    private static IEnumerable<(string Kind, string Path)> PortsOf(Config config) =>
        new[] { config.Source, config.Output, $"the console:{config.SerialPort}" }
            .Select(text => new Address(text))
            .Where(address => address.Target.StartsWith("/dev/", StringComparison.Ordinal))
            .Select(address => (address.Kind, address.Target));

    /// <summary>Only the source is compared with the profile.</summary>
    private static IEnumerable<Finding> ExamineKind(IDeviceKind kind, Config config, Profile? profile)
    {
        IEnumerable<Address?> configured = new[] { config.Source, config.Output }
            .Distinct()
            .Select(text => new Address(text))
            .Where(address => address.Kind == kind.Name);
        return configured
            .DefaultIfEmpty()
            .SelectMany(address =>
                Attempt(kind.Name, () =>
                    kind.Examine(
                        address,
                        config.Section(kind.Name),
                        address?.ToString() == config.Source ? profile : null
                    )
                )
            );
    }

    private static IEnumerable<Finding> ExamineProfile(Profile profile, Config config)
    {
        yield return new(
            "profile",
            $"{config.ProfilePath ?? (config.Layout is null ? "the demo" : "blank")}: {profile.Decoder}, {profile.Outputs()}, {profile.Layout}"
        );
        using var replay = new Replay(profile, config.TuningFor(profile));
        if (replay.Step.Fallback != Fallback.None)
        {
            yield return new(
                "profile",
                $"its network does not run here ({replay.Step.DecoderFailure?.Message}); fit it again",
                IsProblem: true
            );
        }

        if (IntentNetwork.Warning is { } warning)
        {
            yield return new("profile", warning, IsProblem: true);
        }
    }

    /// <summary>Opening checks the address and settings; it connects to nothing.</summary>
    private static IEnumerable<Finding> ExamineSource(Config config, Profile? profile)
    {
        config.RequireDeliberate();
        if (profile is not null)
        {
            using ISensor sensor = Catalogue.OpenSource(config, profile);
            yield return new("source", sensor.Description);
        }
    }

    private static IEnumerable<Finding> ExamineOutput(Config config)
    {
        using IActuator actuator = Catalogue.OpenOutput(config);
        yield return new("output", actuator.Description);
    }

    /// <summary>One failure must not hide the rest.</summary>
    private static List<Finding> Attempt(string subject, Func<IEnumerable<Finding>> examine)
    {
        List<Finding> findings = [];
        try
        {
            foreach (Finding finding in examine())
            {
                findings.Add(finding);
            }
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            findings.Add(new Finding(subject, error.Message, IsProblem: true));
        }

        return findings;
    }
}
