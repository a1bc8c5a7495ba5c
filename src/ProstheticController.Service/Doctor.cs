using ProstheticController.Control;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;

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
        return findings.Concat(Catalogue.Kinds.SelectMany(kind => ExamineKind(kind, config, profile))).Distinct();
    }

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
