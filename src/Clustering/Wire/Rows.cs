using System.Runtime.InteropServices;
using SwarmActors.Clustering.Leases;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Clustering.Wire;

// The rows of a tick's three large arrays. They are packed, so that no padding crosses the network.

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct HeardRow(Vec2 Position, Vec2 Velocity) : IRow<HeardRow, Heard>
{
    public static HeardRow Of(in Heard item) => new(item.Position, item.Velocity);

    public Heard ApplyTo(in Heard previous) => previous with { Position = Position, Velocity = Velocity };
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct RequestRow(int Car, BodyState Self) : IRow<RequestRow, CarRequest>
{
    public static RequestRow Of(in CarRequest item) => new(item.Car, item.Self);

    public CarRequest ApplyTo(in CarRequest previous) => previous with { Car = Car, Self = Self };
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct ReplyRow(int Car, Vec2 Position, Vec2 Velocity, Vec2 Command) : IRow<ReplyRow, CarReply>
{
    public static ReplyRow Of(in CarReply item) => new(item.Car, item.Position, item.Velocity, item.Command);

    public CarReply ApplyTo(in CarReply previous) =>
        previous with
        {
            Car = Car,
            Position = Position,
            Velocity = Velocity,
            Command = Command,
        };
}
