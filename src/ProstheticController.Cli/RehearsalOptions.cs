using System.CommandLine;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Simulation;

namespace ProstheticController.Cli;

/// <summary>The options of a verb in which the simulated wearer takes a test.</summary>
internal sealed class RehearsalOptions
{
    private readonly LimbOptions _limb = new();
    private readonly Option<int?> _person = Usage.Number(
        "--person",
        "N",
        0,
        int.MaxValue,
        "The simulated person on whom the profile was fitted. Default: 0."
    );
    private readonly Option<int?> _seed = Usage.Number(
        "--seed",
        "N",
        0,
        int.MaxValue,
        "Seeds the signal and the targets' order. Default: 1."
    );

    public Option<bool> Json { get; } = new("--json") { Description = "Print JSON." };

    public Command Verb(string name, string description) =>
        new(name, description) { _limb.Profile, _limb.File, _person, _seed, Json };

    public (Profile Profile, Tuning Tuning, int Seed) Read(ParseResult parsed)
    {
        Config config = _limb.Read(parsed);
        Profile profile = config.LoadProfile();
        return (profile, config.TuningFor(profile), parsed.GetValue(_seed) ?? SimulatedWearer.LiveSeed);
    }

    public SimulatedWearer Wearer(ParseResult parsed, Profile profile, int seed) =>
        new(profile.Layout, profile.SignalKind, parsed.GetValue(_person) ?? 0, seed);

    /// <param name="make">Is given the profile, the tuning and the seed.</param>
    public T Run<T>(ParseResult parsed, Func<Profile, Tuning, int, T> make, CancellationToken cancel)
        where T : Exercise
    {
        (Profile profile, Tuning tuning, int seed) = Read(parsed);
        return Rehearsal.Run(make(profile, tuning, seed), tuning, Wearer(parsed, profile, seed), cancel: cancel);
    }
}
