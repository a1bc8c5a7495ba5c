namespace ProstheticController.Simulation.Holding;

/// <summary>The heat of an emulated motor, and the protection that cuts it off until it has cooled.</summary>
/// <param name="lastingA">The current that it bears for good. Its makers give none.</param>
internal sealed class Winding(double lastingA)
{
    private const double HeatingS = 40;
    private const double Cooled = 0.7;

    /// <summary>1 where it is cut off.</summary>
    public double Heat { get; private set; }

    public bool IsCutOff { get; private set; }

    public void Carry(double currentA, TimeSpan time)
    {
        Heat = double.Lerp(Math.Pow(currentA / lastingA, 2), Heat, Math.Exp(-time.TotalSeconds / HeatingS));
        IsCutOff = Heat >= (IsCutOff ? Cooled : 1);
    }
}
