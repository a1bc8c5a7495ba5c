using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Control.Loop;

/// <summary>Real-time priority, a core for the control thread, and locked memory, as far as Linux permits them.</summary>
public sealed partial class RealTime
{
    // The watchdog must be able to interrupt a control thread that spins. All stay below 50, where the kernel's
    // interrupt threads bring the samples in.
    internal const int OutputPriority = 42;
    internal const int ControlPriority = 41;
    internal const int SensorPriority = 40;

    /// <summary>SCHED_FIFO | SCHED_RESET_ON_FORK: the threads that these start are ordinary ones.</summary>
    private const int Fifo = 1 | 0x4000_0000;

    /// <summary>MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT: pages are locked as they are used, not as they are reserved.</summary>
    private const int EveryPageUsed = 1 | 2 | 4;
    private const int ThisThread = 0;

    private RealTime(bool hasPriority, string? warning) => (HasPriority, Warning) = (hasPriority, warning);

    public static RealTime None { get; } = new(false, null);

    public bool HasPriority { get; }

    /// <summary>What was asked for and refused, if anything.</summary>
    public string? Warning { get; }

    /// <summary>Locks the process's memory, and finds out what its threads may have.</summary>
    public static RealTime Claim()
    {
        if (!OperatingSystem.IsLinux())
        {
            return new(false, "real-time priority is had only on Linux, so other programs can delay the limb");
        }

        bool hasPriority = false;
        var probe = new Thread(() => hasPriority = sched_setscheduler(ThisThread, Fifo, OutputPriority) == 0);
        probe.Start();
        probe.Join();

        // Under any finite limit this fails outright, as the runtime reserves gigabytes, and so no later allocation can.
        string? refused = (hasPriority, mlockall(EveryPageUsed) == 0) switch
        {
            (false, false) => "real-time priority and locked memory are",
            (false, true) => "real-time priority is",
            (true, false) => "locked memory is",
            _ => null,
        };
        return new(
            hasPriority,
            refused is null
                ? null
                : $"{refused} not permitted, so other programs can delay the limb; use the packaged service, or raise this user's rtprio and memlock limits"
        );
    }

    /// <summary>For when everything is set up, and the loop has yet to run.</summary>
    internal void Settle()
    {
        if (this != None && OperatingSystem.IsLinux())
        {
            _ = munlockall();
            StartupPages.Release();
            _ = mlockall(EveryPageUsed);
        }
    }

    /// <summary>For the calling thread.</summary>
    internal void Enter(int priority)
    {
        if (!HasPriority)
        {
            return;
        }

        // Staying on one core keeps the decoder in its cache. The first core takes most interrupts, so it is the last.
        // Without priority, that would only keep the thread from a free core.
        if (
            sched_setscheduler(ThisThread, Fifo, priority) == 0
            && priority == ControlPriority
            && sched_getaffinity(ThisThread, sizeof(ulong), out ulong cores) == 0
        )
        {
            _ = sched_setaffinity(ThisThread, sizeof(ulong), 1ul << BitOperations.Log2(cores));
        }
    }

    [LibraryImport("libc")]
    private static partial int sched_setscheduler(int thread, int policy, in int priority);

    [LibraryImport("libc")]
    private static partial int sched_getaffinity(int thread, nuint bytes, out ulong cores);

    [LibraryImport("libc")]
    private static partial int sched_setaffinity(int thread, nuint bytes, in ulong cores);

    [LibraryImport("libc")]
    private static partial int mlockall(int flags);

    [LibraryImport("libc")]
    private static partial int munlockall();
}
