using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control;

/// <summary>The made-up wearer behind a simulated sensor. Any thread may direct them.</summary>
internal interface ISimulation
{
    /// <summary>Has them leave their routine for a motion.</summary>
    /// <param name="effort">1 is a firm, comfortable contraction.</param>
    void Ask(string label, double effort);

    void ResumeRoutine();

    /// <summary>Their routine passes over any label that this refuses when its turn comes.</summary>
    void KeepTo(Func<string, bool> isWanted);

    /// <summary>Their routine becomes the motions of a profile that has just come into use.</summary>
    void TakeUp(Profile profile);

    /// <summary>Has them make these motions over and over, in place of their usual routine; or with null go back to that.</summary>
    void Demonstrate(IReadOnlyList<string>? labels);

    /// <summary>Has them make one motion, and then rest until the next or <see cref="Demonstrate"/>.</summary>
    void MakeOnce(string label, double effort, double holdS);

    /// <summary>Gives an electrode a fault, or with <see cref="ElectrodeFault.None"/> mends it.</summary>
    void Break(int channel, ElectrodeFault fault);
}
