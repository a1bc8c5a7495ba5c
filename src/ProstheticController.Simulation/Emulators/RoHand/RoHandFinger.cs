using ProstheticController.Simulation.Holding;

namespace ProstheticController.Simulation.Emulators.RoHand;

/// <summary>One motor of the emulated ROHand, in the counts of its registers. Once stuck it goes on trying, and heats.</summary>
internal sealed class RoHandFinger(int start)
{
    /// <summary>At which it stalls. This and the currents below the maker's limit are made up.</summary>
    public const double MostN = 15;

    private const double LimitA = 1.178;
    private const double MovingA = 0.12;

    /// <summary>It is called stuck once it has stood for this long.</summary>
    private const double NoticedS = 0.05;

    // The maker's defaults.
    private const double TryS = 0.3;
    private const double PauseS = 0.5;

    private readonly Winding _winding = new(lastingA: 0.5);
    private double _position = start;
    private double _blockedS;

    public int Position => (int)Math.Round(_position);

    public int Target { get; set; } = start;

    /// <summary>In counts a second.</summary>
    public int Speed { get; set; } = ushort.MaxValue;

    /// <summary>Where something rigid stops it from closing further.</summary>
    public int Obstacle { get; set; } = int.MaxValue;

    public double CurrentA { get; private set; }

    public double Heat => _winding.Heat;

    /// <summary>Opening, closing, arrived, cut off, or stuck.</summary>
    public int State =>
        Target < Position ? 0
        : Target == Position ? 2
        : _winding.IsCutOff ? 3
        : _blockedS > NoticedS ? 5
        : 1;

    /// <param name="reach">How far it can close into what the hand holds.</param>
    /// <param name="loadN">With which that presses back now.</param>
    public void Advance(TimeSpan time, double reach, double loadN)
    {
        (double end, double most) = (Math.Min(Obstacle, reach), Speed * time.TotalSeconds);
        _blockedS = Target > Position && _position >= end ? _blockedS + time.TotalSeconds : 0;
        double step = Math.Clamp(Math.Min(Target, end) - _position, -most, _winding.IsCutOff ? 0 : most);
        _position += step;
        CurrentA =
            _blockedS > 0 ? (_blockedS % (TryS + PauseS) < TryS && !_winding.IsCutOff ? LimitA : 0)
            : step == 0 ? 0
            : double.Lerp(MovingA, LimitA, step > 0 ? loadN / MostN : 0);
        _winding.Carry(CurrentA, time);
    }
}
