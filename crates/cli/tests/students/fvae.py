"""FVAE as a student might write it, with a debug print. MISTAKES=lookup leaves out a check."""

import os
import re


class PLError(Exception):
    pass


def expression(tokens):
    if tokens[0] == "val":
        name = tokens[1]
        del tokens[:3]
        init = expression(tokens)
        tokens.pop(0)
        return ("val", name, init, expression(tokens))
    if tokens[1] == "=>":
        name = tokens[0]
        del tokens[:2]
        return ("=>", name, expression(tokens))
    return chain(tokens, "+", lambda tokens: chain(tokens, "*", call))


def chain(tokens, operator, operand):
    tree = operand(tokens)
    while tokens[0] == operator:
        tokens.pop(0)
        tree = (operator, tree, operand(tokens))
    return tree


def call(tokens):
    tree = atom(tokens)
    while tokens[0] == "(":
        tree = ("call", tree, atom(tokens))
    return tree


def atom(tokens):
    token = tokens.pop(0)
    if token != "(":
        return int(token) if token[-1].isdigit() and not token[0].isalpha() else token
    tree = expression(tokens)
    tokens.pop(0)
    return tree


def interp(tree, env):
    match tree:
        case int():
            return tree
        case str() if tree in env or "lookup" in os.environ["MISTAKES"]:
            return env[tree]
        case str():
            raise PLError(f"free identifier: {tree}")
        case ("val", name, init, body):
            return interp(body, {**env, name: interp(init, env)})
        case ("=>", name, body):
            return lambda argument: interp(body, {**env, name: argument})
    operator, left, right = tree[0], interp(tree[1], env), interp(tree[2], env)
    if operator == "call":
        if not callable(left):
            raise PLError(f"not a function: {left}")
        return left(right)
    if callable(left) or callable(right):
        raise PLError(f"invalid operation: {operator}")
    return left + right if operator == "+" else left * right


def run(source):
    print("running", source)
    value = interp(expression(re.findall(r"-?\w+|=>|\S", source) + ["", ""]), {})
    return "<function>" if callable(value) else value
