namespace ProstheticController.Service;

/// <summary>A request that is well formed, but cannot be granted. The message says why, and what to do.</summary>
/// <param name="status">The HTTP status that says the same.</param>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;

    public static Refusal Conflict(string message) => new(409, message);

    public static Refusal NotFound(string message) => new(404, message);
}
