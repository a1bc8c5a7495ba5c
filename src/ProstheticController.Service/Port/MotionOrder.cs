using System.Text.Json.Serialization;
using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Simulation;

namespace ProstheticController.Service.Port;

/// <summary>What the simulated wearer is to do.</summary>
/// <param name="Motion">Any that they know, or <c>co_contraction</c>. Null sends them back to their routine.</param>
/// <param name="Effort">1 is a firm, comfortable contraction.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MotionOrder(string? Motion = null, double Effort = 1, double HoldS = 1)
{
    /// <exception cref="InputException">They cannot do that.</exception>
    /// <exception cref="Refusal">The sensor is a real one.</exception>
    public void CarryOut(ControlLoop loop)
    {
        ISimulation wearer = loop.Sensor.Simulation ?? throw Refusal.Conflict("this sensor is not simulated");
        if (Motion is null)
        {
            wearer.Demonstrate(Scheme.Of(loop.Profile).Demonstration);
        }
        else if (!SimulatedWearer.CanMake(Motion))
        {
            throw new InputException(
                $"the simulated wearer cannot make {InputException.Quote(Motion)}",
                Spelling.Remedy(Motion, [.. Motions.Every, Motions.CoContraction])
            );
        }
        else if (Effort is >= 0 and <= 2 && HoldS is >= 0.1 and <= 10)
        {
            wearer.MakeOnce(Motion, Effort, HoldS);
        }
        else
        {
            throw new InputException(
                "that is beyond the simulated wearer",
                "give an effort of 0 to 2, for 0.1 to 10 s"
            );
        }
    }
}
