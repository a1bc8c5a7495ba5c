using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Support;

/// <summary>Puts any joint of an output where a test wants it, in place of the control loop.</summary>
internal sealed class WideStick(IActuator output) : IDisposable
{
    private LimbValues _positions = output.ConnectLimb(LimbValues.All(Limb.Midway));

    /// <summary>At first, where it was found.</summary>
    public float this[string joint]
    {
        get => _positions[Limb.Names.IndexOf(joint)];
        set => _positions[Limb.Names.IndexOf(joint)] = value;
    }

    public void Write() => output.Write(JointSet.Every.NewGate(_positions, startActive: true).Current);

    /// <summary>Reconnects as the loop would, if load has let the link time out.</summary>
    public void WriteUntil(Func<bool> done) =>
        Eventually.Holds(() =>
        {
            try
            {
                Write();
            }
            catch (IOException)
            {
                output.ConnectLimb(_positions);
            }

            return done();
        });

    public void Dispose() => output.Dispose();
}
