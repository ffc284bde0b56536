struct Particle { float3 pos; uint id; };
struct Emitter { float rate; float4 tint; int offset; };

cbuffer Params : register(b0)
{
    float scale;
    bool flip;
    float2x2 turn;
    row_major float2x2 shear;
    Emitter emitters[2];
};

StructuredBuffer<Particle> particles : register(t0);
RWStructuredBuffer<Particle> moved : register(u0);

[numthreads(2, 1, 1)]
void main(uint i : SV_DispatchThreadID)
{
    Particle p = particles[i];
    p.pos = p.pos * scale + emitters[1].tint.xyz;
    moved[i] = p;
}
