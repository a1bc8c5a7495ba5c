using ProstheticController.Control.Movement;
using ProstheticController.Simulation.Holding;

namespace ProstheticController.Simulation.Emulators.AbilityHand;

/// <summary>What the hand makes of whole, unstuffed frames. It knows position mode, zero duty, and reading.</summary>
/// <param name="start">Each motor's position, in counts.</param>
internal sealed class HandFirmware(short[] start, Action<string>? log)
{
    private const double CommandedDegreesPerS = 400;
    private const double ReleasedDegreesPerS = 60;
    private const double CountsPerRange = 100 * Motor.CountsPerDegree;
    private const double CountsPerAmp = 620.606;
    private const int SensorsPerDigit = 6;

    private static readonly int[] Joints =
    [
        .. ((string[])["index", "middle", "ring", "little", "thumb", "thumb_rotation"]).Select(name =>
            Limb.Names.IndexOf(name)
        ),
    ];

    private readonly Random _noise = new(1);

    /// <summary>Null outside API mode.</summary>
    private TimeSpan? _unheardFor;
    private bool _upsamples;

    public TimeSpan ApiTimeout { get; init; } = TimeSpan.FromMilliseconds(300);

    /// <summary>Older firmware does not know the request that only reads.</summary>
    public bool IsRecent { get; init; } = true;

    /// <summary>It has been given a position without the thumb's upsampling, which makes a real rotator jerk.</summary>
    public bool HasJerked { get; private set; }

    public Motor[] Motors { get; } = [.. start.Select(position => new Motor(position))];

    public Palm Palm { get; init; } = new();

    /// <summary>Returns the reply, or null for a frame that the hand ignores.</summary>
    public byte[]? Answer(byte[] frame)
    {
        if (frame is not [0x50, byte header, .. byte[] payload, _] || (byte)frame.Sum(each => each) != 0)
        {
            return null;
        }

        short[] values = [.. payload.Chunk(2).Select(pair => (short)(pair[0] | (pair[^1] << 8)))];
        switch (header)
        {
            case >= 0x10 and <= 0x12 when payload.Length == 12:
                Command(motor => values[motor], "following position commands");
                HasJerked |= !_upsamples;
                break;
            case 0xC2 or 0xC3:
                _upsamples = header == 0xC2;
                return null;
            case >= 0x40 and <= 0x42 when values is [0, 0, 0, 0, 0, 0]:
                Command(_ => null, "motors off");
                break;
            case >= 0xA0 and <= 0xA2 when IsRecent:
                _unheardFor = _unheardFor is null ? null : TimeSpan.Zero;
                break;
            default:
                return null;
        }

        return Reply(header);
    }

    public void Advance(TimeSpan elapsed)
    {
        _unheardFor += elapsed;
        if (_unheardFor > ApiTimeout)
        {
            // The vendor says only that the fingers may move. Opening is the worst that they could do.
            _unheardFor = null;
            Array.ForEach(Motors, motor => motor.Target = 0);
            log?.Invoke($"no frame for {ApiTimeout.TotalMilliseconds} ms: leaving API mode, and opening");
        }

        double speed = _unheardFor is null ? ReleasedDegreesPerS : CommandedDegreesPerS;
        foreach ((int index, Motor motor) in Motors.Index())
        {
            motor.Advance(elapsed, speed, CountsPerRange * Palm.ReachOf(Joints[index], Motor.MostN), ForceOf(index));
        }

        bool wasBroken = Palm.IsBroken;
        Palm.Press(Joints.Zip(Motors.Select(motor => motor.Position / CountsPerRange)));
        if (Palm.IsBroken && !wasBroken)
        {
            log?.Invoke(Palm.BrokenNews);
        }
    }

    private double ForceOf(int motor) => Palm.ForceAt(Joints[motor], Motors[motor].Position / CountsPerRange);

    /// <summary>The maker's formula backwards, for an even share of the digit's force. Each has an offset, and some noise.</summary>
    private int TouchOf(int sensor)
    {
        double volts = 33_000 / ((121_591 / (ForceOf(sensor / SensorsPerDigit) / SensorsPerDigit)) - 10_000);
        return (int)Math.Min(4095, (volts * 4096 / 3.3) + (5 * (sensor % 7)) + _noise.Next(8));
    }

    private void Command(Func<int, short?> targetOf, string mode)
    {
        if (_unheardFor is null || Motors[0].Target.HasValue != targetOf(0).HasValue)
        {
            log?.Invoke(mode);
        }

        _unheardFor = TimeSpan.Zero;
        foreach ((int index, Motor motor) in Motors.Index())
        {
            motor.Target = targetOf(index);
        }
    }

    /// <summary>Velocities read zero.</summary>
    private byte[] Reply(byte header)
    {
        byte[] reply = new byte[header % 16 == 2 ? 39 : 72];
        reply[0] = header;
        foreach ((int index, Motor motor) in Motors.Index())
        {
            (reply[1 + (4 * index)], reply[2 + (4 * index)]) = ((byte)motor.Position, (byte)(motor.Position >> 8));
            int current = header % 16 == 1 ? 0 : (int)(motor.CurrentA * CountsPerAmp);
            (reply[3 + (4 * index)], reply[4 + (4 * index)]) = ((byte)current, (byte)(current >> 8));
            reply[^2] |= (byte)(motor.IsLimited ? 1 << index : 0);
        }

        for (int pair = 0; reply.Length == 72 && pair < 15; pair++)
        {
            BitConverter
                .GetBytes(TouchOf(2 * pair) + (4096 * TouchOf((2 * pair) + 1)))
                .AsSpan(0, 3)
                .CopyTo(reply.AsSpan(25 + (3 * pair)));
        }

        reply[^1] = (byte)-reply.Sum(each => each);
        return reply;
    }
}
