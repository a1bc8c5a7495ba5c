namespace ProstheticController.Devices;

/// <summary>One line of what <c>doctor</c> or <c>safe-off</c> found.</summary>
/// <param name="IsProblem">The user must act on it. The text then ends with the remedy.</param>
public sealed record Finding(string Subject, string Text, bool IsProblem = false)
{
    /// <summary>Of a device that was found, and could be used.</summary>
    internal string? Address { get; init; }

    /// <summary>The configured sensor is connected, perhaps to a controller that is driving a limb, and must be left alone.</summary>
    internal bool IsInUse { get; init; }

    /// <summary>Whatever the action throws becomes a problem, so that one failure does not hide the rest.</summary>
    public static Finding Of(string subject, Action act, string success)
    {
        try
        {
            act();
            return new Finding(subject, success);
        }
        catch (Exception error)
        {
            return new Finding(subject, error.Message, IsProblem: true);
        }
    }
}
