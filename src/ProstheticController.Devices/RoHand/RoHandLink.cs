using ProstheticController.Devices.Hands;

namespace ProstheticController.Devices.RoHand;

/// <summary>Has a <see cref="RoHandTalk"/> go on in a thread of its own, so that nobody waits for the line.</summary>
internal sealed class RoHandLink : IDisposable
{
    private readonly ModbusLine _line;
    private readonly Thread _thread;
    private volatile bool _closing;

    /// <param name="answered">As <see cref="RoHandTalk.Answered"/>.</param>
    /// <exception cref="IOException">The hand cannot be reached, or is not standing still.</exception>
    public RoHandLink(string path, byte node, HandSense sense, Action<string?> answered)
    {
        _line = new(path);
        try
        {
            Talk = new(new(path, node, _line.Exchange), sense, () => Uptime.Now) { Answered = answered };
        }
        catch (IOException)
        {
            _line.Dispose();
            throw;
        }

        _thread = new Thread(() => _ = Talk.Exchanges().Any(_ => _closing)) { Name = "rohand", IsBackground = true };
        _thread.Start();
    }

    public RoHandTalk Talk { get; }

    public void Dispose()
    {
        _closing = true;
        _thread.Join();
        _line.Dispose();
    }
}
