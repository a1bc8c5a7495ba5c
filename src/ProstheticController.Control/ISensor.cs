using ProstheticController.Control.Loop;

namespace ProstheticController.Control;

/// <summary>A source of EMG.</summary>
public interface ISensor : IDisposable
{
    /// <summary>For people, such as "simulated wearer".</summary>
    string Description { get; }

    /// <summary>What the wearer is being asked to do, if the source knows. Any thread may read it.</summary>
    string? Cue => null;

    /// <summary>What is known, without measuring it, of how long a packet is on its way.</summary>
    string LinkDelay => "none";

    /// <summary>Null unless its signal is made up.</summary>
    internal ISimulation? Simulation => null;

    /// <summary>Delivers samples until cancelled or until there are no more. It has the sensor thread to itself.</summary>
    /// <exception cref="InputException">It cannot go on until the user mends something.</exception>
    void Stream(SampleFeed feed, CancellationToken cancel);
}
