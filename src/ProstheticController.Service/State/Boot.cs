using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Simulation;

namespace ProstheticController.Service.State;

/// <summary>Chooses the profile and tuning to start on. What is damaged gives way to the last good one, or to stillness.</summary>
internal sealed class Boot
{
    private readonly Config _config;
    private readonly ILayoutFinder? _finder;
    private readonly Profile? _configured;
    private readonly string? _damage;
    private bool _knowsSensor = true;

    /// <summary>Checks all that it can before the state is touched.</summary>
    /// <exception cref="InputException">The user has made a mistake, which no fallback should hide.</exception>
    public Boot(Config config, CancellationToken cancel)
    {
        _finder = config.LayoutFinder;
        _config = config with { Layout = _finder?.FindLayout(new Address(config.Source), cancel) ?? config.Layout };
        try
        {
            _configured = _config.LoadProfile();
        }
        catch (InputException error) when (config.IsInstalled && File.Exists(config.ProfilePath))
        {
            _damage = error.Cause;
        }

        if (_configured is not null)
        {
            config.TuningFor(_configured);
        }

        config.RequireDeliberate();
    }

    public bool IsDemo(Profile profile) =>
        _config is { ProfilePath: null, Layout: null } && ReferenceEquals(profile, _configured);

    /// <param name="isFirstWearer">The board was set up for them.</param>
    public Profile Choose(ProfileShelf shelf, bool isFirstWearer, Action<string> note)
    {
        string source = new Address(_config.Source).Kind;
        if (_finder is not null && _config.Layout is { } found)
        {
            return shelf.StartNear(_config.BlankProfile(found), _finder.RateTolerance, source, note);
        }

        if (_configured is not null)
        {
            string? name = Path.GetFileName(_config.ProfilePath);
            return isFirstWearer || name is null
                ? shelf.Start(_configured, name, source, note)
                : shelf.StartApart(_configured, name, _config.BlankProfile(_configured.Layout), source, note);
        }

        if (shelf.StartWithout(source, note) is { } good)
        {
            note($"{_damage}; the last good profile, {InputException.Quote(shelf.InUse!.Name)}, is used instead");
            return good;
        }

        _knowsSensor = _config.Layout is not null || source == new SimulatedWearerKind().Name;
        note(
            $"{_damage}, and there is no good one to fall back on, so the limb stays still; "
                + (
                    _knowsSensor
                        ? "calibrate, or upload a profile"
                        : "restore the file, or give the sensor's layout in the config to calibrate anew"
                )
        );
        return _config.BlankProfile(_config.Layout ?? SimulatedWearer.DefaultLayout);
    }

    /// <summary>A sensor of another shape than was guessed would end the service, and the page with it.</summary>
    public ISensor OpenSource(Profile profile) =>
        _knowsSensor ? Catalogue.OpenSource(_config, profile) : new UnknownSensor();

    private sealed class UnknownSensor : ISensor
    {
        public string Description => "no sensor";

        public void Stream(SampleFeed feed, CancellationToken cancel)
        {
            feed.Disconnect("its channels and rate were known only from the damaged profile");
            cancel.WaitHandle.WaitOne();
        }

        public void Dispose() { }
    }
}
