// The workloads on numbers. Reals are combined in the order of the GLP programs, so answers agree.
#include <cmath>
#include <vector>

#include "peers.hpp"

namespace peers {
namespace {

Int takeuchi(Int x, Int y, Int z) {
  return x <= y ? z : takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

Int escape(double cr, double ci, Int limit) {
  double zr = 0;
  double zi = 0;
  Int n = 0;
  for (; n < limit && zr * zr + zi * zi <= 4.0; ++n) {
    const double next = zr * zr - zi * zi + cr;
    zi = 2.0 * zr * zi + ci;
    zr = next;
  }
  return n;
}

struct Vector {
  double x = 0;
  double y = 0;
  double z = 0;
};

struct Body {
  double mass = 0;
  Vector place;
  Vector speed;
};

Vector add_scaled(const Vector& a, double k, const Vector& b) {
  return {a.x + k * b.x, a.y + k * b.y, a.z + k * b.z};
}

Vector pull(const std::vector<Body>& bodies, const Vector& at) {
  Vector force;
  for (const Body& body : bodies) {
    const Vector d{body.place.x - at.x, body.place.y - at.y, body.place.z - at.z};
    const double square = d.x * d.x + d.y * d.y + d.z * d.z + 0.1;
    force = add_scaled(force, body.mass / (square * std::sqrt(square)), d);
  }
  return force;
}

}  // namespace

Int tak(Int x, Int y) {
  return takeuchi(x, y, x - y);
}

Int mandelbrot(Int size, Int limit) {
  Int steps = 0;
  for (Int y = 0; y < size; ++y) {
    for (Int x = 0; x < size; ++x) {
      steps += escape(2.0 * x / size - 1.5, 2.0 * y / size - 1.0, limit);
    }
  }
  return steps;
}

Int nbody(Int count, Int steps) {
  std::vector<Body> bodies;
  for (Int n = count; n > 0; --n) {
    const Vector place{static_cast<double>(n % 7), static_cast<double>(n % 5), n / 3.0};
    bodies.push_back({1.0 + n / 10.0, place, {}});
  }
  for (; steps > 0; --steps) {
    for (Body& body : bodies) {
      body.speed = add_scaled(body.speed, 0.01, pull(bodies, body.place));
    }
    for (Body& body : bodies) {
      body.place = add_scaled(body.place, 0.01, body.speed);
    }
  }
  double sum = 0;
  for (const Body& body : bodies) {
    sum = sum + std::abs(body.place.x) + std::abs(body.place.y) + std::abs(body.place.z);
  }
  return std::llround(sum * 1000000.0);
}

}  // namespace peers
