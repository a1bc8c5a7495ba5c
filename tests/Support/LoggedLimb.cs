using System.Collections.Concurrent;
using ProstheticController.Control;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Support;

/// <summary>An actuator that keeps what it was sent, and can be unplugged.</summary>
internal sealed class LoggedLimb(Func<TimeSpan> now) : IActuator
{
    public ConcurrentQueue<(TimeSpan At, Command Command)> Writes { get; } = [];

    public bool Unplugged { get; set; }

    public JointValues? FoundAt { get; set; }

    public string Description => "logged limb";

    public JointValues Connect(JointValues believed) =>
        Unplugged ? throw new IOException("unplugged") : FoundAt ?? believed;

    public void Write(in Command command) =>
        Writes.Enqueue(Unplugged ? throw new IOException("unplugged") : (now(), command));

    public void Dispose() { }
}
