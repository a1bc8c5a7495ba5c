using ProstheticController.Clinic.Exercises;

namespace ProstheticController.Service.Exercising;

/// <summary>
/// Cues that nobody can see only hold the limb. Once a page has said that it shows them, it must go on saying so, or
/// they are paused. Those that cannot be paused are given up, and so is a check-in after a while, since it is soon made again.
/// </summary>
internal sealed class Attendance
{
    private static readonly TimeSpan Lasts = TimeSpan.FromSeconds(5);

    /// <summary>Long enough to wake a phone that has locked itself.</summary>
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromSeconds(30);

    private TimeSpan? _until;
    private bool? _told;

    /// <summary>Nobody is expected to attend from now on.</summary>
    public void Excuse() => (_until, _told) = (null, null);

    public void Tell(bool isPresent) => _told = isPresent;

    public void Check(TimeSpan now, Exercise exercise)
    {
        (_until, _told) = (_told is { } isPresent ? now + (isPresent ? Lasts : TimeSpan.Zero) : _until, null);

        bool isOverdue = now - _until > LongestAbsence && exercise.Display.Plan is { IsCheckIn: true };

        // A limb that leads is its own screen.
        if (now >= _until && !exercise.LeadsLimb && (!exercise.Pause(true) || isOverdue))
        {
            exercise.Abort("the page that showed it was closed, hidden or out of reach");
        }
    }
}
