namespace ProstheticController.Devices;

/// <summary>One line of what <c>doctor</c> found.</summary>
/// <param name="IsProblem">It would keep the configured limb from running. The text then ends with the remedy.</param>
public sealed record Finding(string Subject, string Text, bool IsProblem = false);
