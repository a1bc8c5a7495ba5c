using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Exercising;

/// <summary>The calibration that waits to be accepted. It is on the disk too, and is always fitted beside the profile in use.</summary>
/// <param name="folder">The current wearer's.</param>
internal sealed class WaitingDraft(ControlLoop loop, WearerSetup setup, Func<StateFolder> folder)
{
    private volatile Draft? _draft;
    private volatile string? _problem;
    private Profile? _beside;

    public Draft? Draft => _draft;

    /// <summary>Why it is not on the disk, or could not be read from there.</summary>
    public string? Problem => _problem;

    /// <summary>It was fitted beside another profile, or not yet at all.</summary>
    public bool IsStale => _draft is not null && !ReferenceEquals(_beside, loop.Profile);

    public void Keep(Draft draft)
    {
        (_draft, _beside) = (draft, loop.Profile);
        Attempt(
            () => DraftFile.Write(folder(), draft),
            "the calibration could not be stored, so accept it before switching off"
        );
    }

    public void Drop()
    {
        _draft = null;
        Attempt(
            () => folder().Remove(DraftFile.Name),
            "the calibration could not be removed, and will be offered again"
        );
    }

    /// <summary>Takes up the current wearer's from the disk, unfitted.</summary>
    public void Read()
    {
        (_draft, _beside) = (null, null);
        Attempt(
            () => _draft = DraftFile.Read(folder()),
            "a calibration was waiting for its review, but cannot be read"
        );
    }

    /// <summary>Leaves only the recordings, until they have been fitted again.</summary>
    public void Withdraw() =>
        (_draft, _beside) = (
            _draft! with
            {
                Profile = null,
                Review = null,
                Notes = ["the review is being worked out again"],
            },
            null
        );

    /// <summary>If that cannot be done, its recordings go on waiting, with the reason.</summary>
    public void FitAgain(CancellationToken cancel)
    {
        (Draft old, Profile current) = (_draft!, loop.Profile);
        try
        {
            current.Layout.RequireMatch(old.Trials.Layout, old.Trials.Source);
            CalibrationPlan plan = setup.IsWearers ? old.Plan : old.Plan with { Basis = CalibrationBasis.NewWearer };
            _draft = Draft.Fit(plan, old.Trials, current, loop.Tuning, cancel).Without(old.GivenUp);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            _draft = old with { Profile = null, Review = null, Notes = [error.Message] };
        }

        _beside = current;
    }

    /// <summary>A disk that fails must not cost the wearer a calibration.</summary>
    private void Attempt(Action work, string otherwise)
    {
        try
        {
            work();
            _problem = null;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or InputException)
        {
            _problem = $"{otherwise} ({error.Message.TrimEnd('.')})";
        }
    }
}
